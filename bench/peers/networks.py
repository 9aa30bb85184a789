"""networks.py NAME THREADS: the seconds that PyTorch takes for a training step of p300-cnn or emotion-cnn, batch 64."""

import sys

import torch
from timing import median_seconds
from torch import nn

BATCH = 64
torch.set_num_threads(int(sys.argv[2]))
torch.manual_seed(0)
if sys.argv[1] == "p300-cnn":
    layers = [nn.Conv1d(64, 10, 1), nn.Conv1d(10, 50, 13, stride=13), nn.Tanh()]
    layers += [nn.Flatten(), nn.Linear(300, 100), nn.Tanh(), nn.Linear(100, 1)]
    rows, labels, loss = torch.randn(BATCH, 64, 78), torch.randint(2, (BATCH, 1)).float(), nn.BCEWithLogitsLoss()
else:
    layers = [nn.Conv1d(1, 128, 3, padding=1), nn.BatchNorm1d(128), nn.MaxPool1d(2), nn.ReLU()]
    layers += [nn.Conv1d(128, 128, 3, padding=1), nn.BatchNorm1d(128), nn.MaxPool1d(2), nn.ReLU()]
    layers += [nn.Conv1d(128, 64, 3, padding=1), nn.MaxPool1d(2), nn.ReLU(), nn.Flatten()]
    layers += [nn.Linear(512, 64), nn.Tanh(), nn.Dropout(0.2), nn.Linear(64, 32), nn.ReLU(), nn.Dropout(0.2)]
    layers += [nn.Linear(32, 16), nn.ReLU(), nn.Dropout(0.2), nn.Linear(16, 10)]
    rows, labels, loss = torch.randn(BATCH, 1, 70), torch.randint(10, (BATCH,)), nn.CrossEntropyLoss()
network = nn.Sequential(*layers)
optimiser = torch.optim.Adam(network.parameters(), 1e-3)


def step() -> None:
    optimiser.zero_grad()
    loss(network(rows), labels).backward()
    optimiser.step()


print(median_seconds(step))
