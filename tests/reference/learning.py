"""CSP, LDA, logistic regression and scores as SciPy and scikit-learn compute them, on generated data."""

import numpy as np
from common import save
from scipy import stats
from scipy.linalg import eigh
from sklearn import metrics
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression

rng = np.random.default_rng(1)


def problem(rows: int, features: int, classes: int, spread: float) -> dict:
    """Correlated features of unequal scale, in classes of unequal size."""
    labels = np.r_[np.tile(np.arange(classes), 4), rng.integers(classes, size=rows - 4 * classes) // 1.5].astype(int)
    mixing = np.eye(features) + rng.normal(size=(features, features)) / np.sqrt(features)
    centres = rng.normal(size=(classes, features)) * 0.6
    scales = spread ** rng.uniform(-1, 1, features)
    labels_all = np.r_[labels, np.arange(6) % classes]
    x = ((rng.normal(size=(rows + 6, features)) @ mixing + centres[labels_all] + 3) * scales).round(3)
    train, test = x[:rows], x[rows:]
    models = {
        "lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto"),
        "lda:shrinkage=0.3": LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.3),
        "logistic": LogisticRegression(solver="newton-cg", tol=1e-10, max_iter=5000),
        "logistic:c=0.05": LogisticRegression(C=0.05, solver="newton-cg", tol=1e-10, max_iter=5000),
    }
    probabilities = {name: model.fit(train, labels).predict_proba(test) for name, model in models.items()}
    return {"train": train, "labels": labels, "test": test, **probabilities}


def csp() -> dict:
    labels = np.arange(12) % 2
    gains = np.where(labels[:, None] == 1, [2, 1, 0.4, 1.3, 1, 0.8], 1)
    signals = rng.normal(size=(6, 6)) @ (rng.normal(size=(12, 6, 80)) * gains[:, :, None])
    covariances = np.array([np.cov(signal) for signal in signals]).round(4)
    first, second = covariances[labels == 0].mean(axis=0), covariances[labels == 1].mean(axis=0)
    values, vectors = eigh(second, first + second)
    filters = vectors[:, np.argsort(-abs(values - 0.5))[:4]]
    return {"covariances": covariances, "labels": labels, "features": np.log(((covariances @ filters) * filters).sum(1))}


def scores(classes: int) -> dict:
    labels = rng.choice(classes, 60, p=np.arange(1, classes + 1) / sum(range(classes + 1)))
    logits = (rng.normal(size=(60, classes)) + np.eye(classes)[labels]).round(0 if classes == 2 else 3)
    p = np.exp(logits) / np.exp(logits).sum(axis=1, keepdims=True)
    predicted = logits.argmax(axis=1)
    interval = stats.binomtest(int((predicted == labels).sum()), 60).proportion_ci(method="wilson")
    ranking = logits[:, 1] - logits[:, 0] if classes == 2 else p
    return {
        "labels": labels,
        "logits": logits,
        "accuracy": [metrics.accuracy_score(labels, predicted), interval.low, interval.high],
        "balanced": metrics.balanced_accuracy_score(labels, predicted),
        "kappa": metrics.cohen_kappa_score(labels, predicted),
        "auc": metrics.roc_auc_score(labels, ranking, multi_class="ovr"),
    }


save(
    __file__,
    {
        "two classes": problem(40, 5, 2, 2),
        "three classes": problem(45, 6, 3, 2),
        "more features than rows": problem(16, 30, 2, 2),
        "unscaled": problem(50, 6, 3, 30),
        "csp": csp(),
        "scores 2": scores(2),
        "scores 3": scores(3),
    },
)
