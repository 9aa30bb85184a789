"""Feature steps, naive Bayes and trees as scikit-learn computes them, and a network's training as PyTorch does."""

import numpy as np
import torch
from common import save
from sklearn.decomposition import PCA
from sklearn.naive_bayes import GaussianNB
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier

rng = np.random.default_rng(6)


def data(rows: int, features: int) -> dict:
    """Correlated features of unequal scale, in three classes of unequal size."""
    labels = rng.choice(3, rows + 12, p=[0.25, 0.3, 0.45])
    mixing = np.eye(features) + rng.normal(size=(features, features)) / np.sqrt(features)
    x = rng.normal(size=(rows + 12, features)) @ mixing + rng.normal(size=(3, features))[labels] * 0.6 + 3
    x = (x * 3 ** rng.uniform(-1, 1, features)).round(3).astype(np.float32).astype(float)
    return {"train": x[:rows], "labels": labels[:rows], "test": x[rows:]}


def tree(train, labels, test, **settings):
    """Laplace's rule on the counts in scikit-learn's leaves, for a tree that does not depend on the seed."""
    results = []
    for seed in range(20):
        model = DecisionTreeClassifier(random_state=seed, **settings).fit(train, labels)
        counts = np.array([np.bincount(labels[model.apply(train) == leaf], minlength=3) for leaf in model.apply(test)]) + 1
        results.append(counts / counts.sum(axis=1, keepdims=True))
    assert np.ptp(results, axis=0).max() == 0
    return results[0]


def problem(rows: int, features: int, trees: bool) -> dict:
    values = data(rows, features)
    train, labels, test = values.values()
    steps = {"scale": StandardScaler(), "pca": PCA(0.95), "pca:variance=0.6": PCA(0.6), "pca:components=3": PCA(3)}
    models = {"gaussian": GaussianNB(), "gaussian:smoothing=0.1": GaussianNB(var_smoothing=0.1)}
    values |= {name: step.fit(train).transform(test) for name, step in steps.items()}
    values |= {name: model.fit(train, labels).predict_proba(test) for name, model in models.items()}
    if trees:
        values["tree:depth=3,leaf=6"] = tree(train, labels, test, max_depth=3, min_samples_leaf=6)
        values["tree:leaf=12"] = tree(train, labels, test, min_samples_leaf=12)
    return values


def network() -> dict:
    """A dense network's weighted loss and its gradient, and where five steps of Adam lead."""
    x, labels, start = rng.normal(size=(7, 4)).round(3), np.arange(7) % 3, rng.normal(size=91).round(3) / 2
    p = torch.tensor(start, requires_grad=True)
    adam, weights, results = torch.optim.Adam([p], lr=0.01), torch.tensor([1, 2, 0.5]).double(), {}
    for _ in range(5):
        adam.zero_grad()
        scores = torch.relu(torch.tensor(x) @ p[:44].view(4, 11) + p[44:55]) @ p[55:88].view(11, 3) + p[88:]
        loss = torch.nn.functional.cross_entropy(scores, torch.tensor(labels), weights, reduction="sum")
        loss = loss + 0.05 * (p[:44].square().sum() + p[55:88].square().sum())
        loss.backward()
        results = results or {"loss": loss.item(), "gradient": p.grad.tolist()}
        adam.step()
    return {"rows": x, "labels": labels, "start": start, **results, "end": p.tolist()}


save(__file__, {"tall": problem(150, 5, True), "wide": problem(16, 24, False), "network": network()})
