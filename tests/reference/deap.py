"""Writes three simulated subjects in DEAP's layout into a folder: deap.py FOLDER [TRIALS].

Every trial has its own gain on each channel. High valence adds alpha at O1, and high arousal raises skin conductance.
Dominance leaves no trace, and each subject uses other levels of it. Only s01 dislikes enough videos to be scored.
Prints what k-NN scores on the dominance of s01 when windows are shuffled across folds.
"""
import sys

import numpy as np
from scipy.io import savemat
from scipy.signal import welch

folder, trials = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 20
O1, GSR, RATE, SAMPLES = 13, 36, 128, 8064
random = np.random.default_rng(1)


def ratings(levels, first=()):
    return random.permutation(np.r_[first, np.resize(levels, trials - len(first))])


def shuffled_window_score(data, labels):
    windows = data[:, :14, 3 * RATE:].reshape(trials, 14, -1, 4 * RATE)
    rows = np.log(welch(windows, RATE, nperseg=RATE)[1][..., 16:45].sum(-1)).transpose(0, 2, 1).reshape(-1, 14)
    truth = np.repeat(labels, len(rows) // trials)
    test = random.random(len(rows)) < 0.2
    nearest = ((rows[test, None] - rows[~test]) ** 2).sum(-1).argmin(1)
    return np.mean(truth[~test][nearest] == truth[test])


for subject, levels in enumerate([(2, 6), (3, 7), (4, 8)]):
    liking = ratings((2, 8)) if subject == 0 else ratings((8,), first=(2,))
    labels = np.c_[ratings((2.2, 7.9)), ratings((3, 7)), ratings(levels, first=(9,)), liking]
    data = random.standard_normal((trials, 40, SAMPLES), np.float32)
    data *= 10 * np.exp(0.25 * random.standard_normal((trials, 40, 1), np.float32))
    data[labels[:, 0] >= 5, O1] += 40 * np.sin(2 * np.pi * 10 * np.arange(SAMPLES) / RATE)
    data[labels[:, 1] >= 5, GSR] += 500
    savemat(f"{folder}/s{subject + 1:02}.mat", {"data": data, "labels": labels})
    if subject == 0:
        print(shuffled_window_score(data, labels[:, 2] >= 5))
