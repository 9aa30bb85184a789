"""columns.py FILE TITLE_LINES NAME...: prints each named column of a table as NumPy reads it, in single precision."""

import sys

import numpy as np

path, skip, *names = sys.argv[1:]
with open(path) as file:
    header = [cell.strip().removeprefix("EEG.") for cell in file.read().splitlines()[int(skip)].split(",")]
columns = np.loadtxt(path, delimiter=",", skiprows=int(skip) + 1, usecols=[header.index(name) for name in names])
for column in columns.T.astype(np.float32):
    print(*column)
