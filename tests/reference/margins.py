"""Decision values of scikit-learn's SVC, and the votes of its nearest neighbours."""

import numpy as np
from common import save
from sklearn.neighbors import KNeighborsClassifier
from sklearn.svm import SVC


def problem(classes: int, rows: int, features: int, offset: float) -> dict:
    random = np.random.default_rng(classes + rows)
    labels = np.arange(rows + 8) % classes
    values = np.round(random.standard_normal((rows + 8, features)) + np.eye(classes, features)[labels] + offset, 3)
    train, test, labels = values[:rows], values[rows:], labels[:rows]

    def decisions(**settings) -> np.ndarray:
        found = SVC(decision_function_shape="ovo", tol=1e-6, **settings).fit(train, labels).decision_function(test)
        return -found if classes == 2 else found

    return {
        "train": train,
        "labels": labels,
        "test": test,
        "svm-linear": decisions(kernel="linear"),
        "svm-linear:c=0.01": decisions(kernel="linear", C=0.01),
        "svm-rbf": decisions(),
        "svm-rbf:c=10,gamma=0.02": decisions(C=10, gamma=0.02),
        "knn": KNeighborsClassifier().fit(train, labels).predict_proba(test) * 5,
    }


save(__file__, {"two": problem(2, 61, 5, 0), "four": problem(4, 70, 6, 20), "wide": problem(2, 14, 40, 0)})
