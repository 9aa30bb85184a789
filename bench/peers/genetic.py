"""genetic.py CLASSIFIER ROWS: the wall seconds for each fitness call of scikit-learn, with calls spread over all cores."""

import os
import sys
import time
from multiprocessing import Pool

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.svm import SVC

CALLS = 1000
CLASSIFIERS = {
    "lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto"),
    "logistic": LogisticRegression(),
    "knn": KNeighborsClassifier(),
    "svm-rbf": SVC(),
}
rows = np.fromfile(sys.argv[2], dtype="<f4").reshape(-1, 70).astype(float)
labels = np.arange(len(rows)) % 2


def fitness(seed: int) -> float:
    subset = np.random.default_rng(seed).random(70) < 0.5
    return cross_val_score(CLASSIFIERS[sys.argv[1]], rows[:, subset], labels, cv=2).mean()


if __name__ == "__main__":
    with Pool() as pool:
        pool.map(fitness, range(100))
        start = time.perf_counter()
        pool.map(fitness, range(CALLS))
        print((time.perf_counter() - start) / CALLS)
