"""Prints scikit-learn's held-out accuracy on the GAMEEMO band powers, after log and scaling.

Arguments: the table, an expression that makes the model and may use `seed`, and the numbers of folds and of seeds.
A fold holds out the subjects whose numbers leave the same remainder.
"""

import sys
import warnings

import numpy as np
from sklearn import decomposition, discriminant_analysis, linear_model, naive_bayes, neighbors, neural_network, svm, tree
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from threadpoolctl import threadpool_limits

MODULES = [decomposition, discriminant_analysis, linear_model, naive_bayes, neighbors, neural_network, svm, tree]
NAMES = {name: getattr(module, name) for module in MODULES for name in dir(module) if name[0].isupper()}
NAMES |= {"make_pipeline": make_pipeline, "StandardScaler": StandardScaler}

warnings.simplefilter("ignore")
threadpool_limits(1)
path, expression, folds, seeds = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
table = np.loadtxt(path, delimiter=",", skiprows=1)
subjects, labels, x = table[:, 0], table[:, 1], np.log(table[:, 3:]).astype(np.float32)
hits = 0
for seed in range(seeds):
    for fold in range(folds):
        held = subjects % folds == fold
        model = eval(f"make_pipeline(StandardScaler(), {expression})", {**NAMES, "seed": seed})
        hits += (model.fit(x[~held], labels[~held]).predict(x[held]) == labels[held]).sum()
print(hits / seeds / len(labels))
