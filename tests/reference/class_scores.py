"""Scores by class from scikit-learn, for three classes of which one is never predicted."""

import numpy as np
from common import save
from sklearn.metrics import confusion_matrix, precision_recall_fscore_support, precision_score, recall_score

random = np.random.default_rng(2)
truth = random.choice(3, 90, p=[0.5, 0.3, 0.2])
guess = np.where(random.random(90) < 0.6, truth, random.integers(0, 2, 90)) % 2


def scores(average: str | None) -> np.ndarray:
    return np.transpose(precision_recall_fscore_support(truth, guess, average=average, zero_division=0)[:3])


save(__file__, {
    "confusion": confusion_matrix(truth, guess),
    "classes": scores(None),
    "macro": scores("macro"),
    "weighted": scores("weighted"),
    "specificity": [recall_score(truth != k, guess != k) for k in range(3)],
    "npv": [precision_score(truth != k, guess != k) for k in range(3)],
})
