"""Outputs and gradients of each layer and of the whole networks, from PyTorch in double precision.

Inputs and parameters come from `noise`, which the tests repeat, and long results are thinned, so the file stays small.
"""

import torch
import torch.nn.functional as F
from common import save

ROWS = 3


def noise(count: int, salt: int) -> torch.Tensor:
    i = torch.arange(count) + salt
    return ((i * i % 65521 * 7919 + i * 104729) % 65521).double() / 32768 - 1


class Parameters:
    """Hands out the parameters in Mindwire's order and layout. Examples are rows x channels x steps."""

    def __init__(self, training: bool):
        self.all = (0.25 * noise(100_000, 1000)).requires_grad_()
        self.used = 0
        self.training = training
        self.running = []

    def take(self, *shape):
        start, self.used = self.used, self.used + torch.Size(shape).numel()
        return self.all[start : self.used].reshape(shape)

    def convolution(self, x, filters, kernel, bias=True, **options):
        weights = self.take(kernel, x.shape[1], filters).permute(2, 1, 0)
        return F.conv1d(x, weights, self.take(filters) if bias else None, **options)

    def depthwise(self, x, kernel, sharing=1):
        weights = self.take(kernel, x.shape[1] // sharing).T.repeat_interleave(sharing, 0)
        return F.conv1d(x, weights[:, None], padding="same", groups=x.shape[1])

    def dense(self, x, units):
        flat = x.transpose(1, 2).flatten(1)
        return F.linear(flat, self.take(flat.shape[1], units).T, self.take(units))[:, :, None]

    def norm(self, x):
        scale, shift, mean, variance = self.take(4, x.shape[1])
        self.running += [mean.detach() + 1, variance.detach() + 1]
        return F.batch_norm(x, *self.running[-2:], scale, shift, self.training)


def p300(p, x):
    x = p.convolution(p.convolution(x, 10, 1), 50, 13, stride=13).tanh()
    return p.dense(p.dense(x, 100).tanh(), 1)


def emotion(p, x):
    for _ in range(2):
        x = F.max_pool1d(p.norm(p.convolution(x, 128, 3, padding="same")).relu(), 2)
    x = F.max_pool1d(p.convolution(x, 64, 3, padding="same").relu(), 2)
    return p.dense(p.dense(p.dense(p.dense(x, 64).tanh(), 32).relu(), 16).relu(), 4)


def eegnet(p, x):
    """In the order of the paper: temporal filters on every electrode, then depthwise spatial ones."""
    spatial, temporal = p.take(x.shape[1], 16), p.take(32, 8)
    x = F.conv2d(x[:, None], temporal.T[:, None, None], padding="same")
    x = F.conv2d(x, spatial.T[:, None, :, None], groups=8)[:, :, 0]
    x = F.avg_pool1d(F.elu(p.norm(x)), 2)
    x = p.convolution(p.depthwise(x, 16), 16, 1, bias=False)
    return p.dense(F.avg_pool1d(F.elu(p.norm(x)), 8), 3)


def thin(values):
    flat = values.detach().flatten().numpy()
    return [float(f"{value:.6g}") for value in flat[:: len(flat) // 120 | 1]]


def run(steps, channels, function):
    x = noise(ROWS * steps * channels, 0).reshape(ROWS, steps, channels).requires_grad_()
    p = Parameters(training=True)
    y = function(p, x.transpose(1, 2)).transpose(1, 2).flatten()
    (y @ noise(len(y), 500)).backward()
    applied = function(Parameters(training=False), x.transpose(1, 2)).transpose(1, 2)
    results = {"output": y, "applied": applied, "input gradient": x.grad}
    if p.used:
        results["gradient"] = p.all.grad[: p.used]
    if p.running:
        results["running"] = torch.cat(p.running)
    return {name: thin(values) for name, values in results.items()}


def single_logit():
    logits = (4 * noise(ROWS, 0)).requires_grad_()
    labels = torch.tensor([0.0, 1, 1]).double()
    loss = F.binary_cross_entropy_with_logits(logits, labels, torch.tensor([2.0, 1, 1]).double(), reduction="sum")
    loss.backward()
    return {"logits": thin(logits), "loss": [loss.item()], "gradient": [(logits.grad @ logits).item()]}


CASES = {
    "dense": (4, 3, lambda p, x: p.dense(x, 5)),
    "valid": (11, 3, lambda p, x: p.convolution(x, 5, 4, stride=2)),
    "same": (100, 3, lambda p, x: p.convolution(x, 9, 3, padding="same")),
    "even": (3, 2, lambda p, x: p.convolution(x, 3, 6, bias=False, padding="same")),
    "tiled": (6, 3, lambda p, x: p.convolution(x, 4, 3, stride=3)),
    "depthwise": (7, 11, lambda p, x: p.depthwise(x, 3)),
    "shared": (4, 10, lambda p, x: p.depthwise(x, 12, sharing=2)),
    "norm": (7, 11, lambda p, x: p.norm(x)),
    "max": (7, 16, lambda p, x: F.max_pool1d(x, 2)),
    "narrow max": (7, 3, lambda p, x: F.max_pool1d(x, 3)),
    "average": (7, 11, lambda p, x: F.avg_pool1d(x, 3)),
    "relu": (3, 3, lambda p, x: x.relu()),
    "elu": (3, 3, lambda p, x: F.elu(x)),
    "tanh": (3, 3, lambda p, x: x.tanh()),
    "p300": (28, 4, p300),
    "emotion": (18, 1, emotion),
    "eegnet": (35, 3, eegnet),
}
limited = torch.renorm(noise(24, 0).reshape(4, 6), 2, 1, 1.1)
save(__file__, {name: run(*case) for name, case in CASES.items()} | {"logit": single_logit(), "limited": thin(limited)})
