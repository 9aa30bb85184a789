"""berlin_fusion.py FOLDER: writes simulated EEG and NIRS in the Berlin layout, with another clock offset in each run."""

import sys
from pathlib import Path

import numpy as np
from mat import cells
from scipy.io import savemat

random = np.random.default_rng(0)
runs = [(20 + np.cumsum(random.uniform(20, 24, 12)), random.permutation(12) % 2) for _ in range(3)]
light = [pair + wave for wave in ("lowWL", "highWL") for pair in ("C3FC3", "C4FC4")]
for name, fs, channels in ("eeg", 100.0, ["C3", "C4"]), ("nirs", 10.0, light):
    cnt, mrk = [], []
    for times, labels in runs:
        times = times + random.uniform(-15, 15)
        x = random.normal(size=(int(350 * fs), len(channels)))
        for time, label in zip(times, labels):
            task = slice(int(time * fs), int((time + 10) * fs))
            x[task, label] = 0.5 * x[task, label] if name == "eeg" else x[task, label] + 3
        cnt.append({"x": x if name == "eeg" else 1 + x / 1000, "fs": fs, "clab": cells(*channels), "wavelengths": [760.0, 850.0]})
        mrk.append({"time": 1000 * times, "y": np.eye(2)[labels].T, "className": cells("left_hand", "right_hand")})
    folder = Path(sys.argv[1], name)
    folder.mkdir()
    savemat(folder / "cnt.mat", {"cnt": cells(*cnt)})
    savemat(folder / "mrk.mat", {"mrk": cells(*mrk)})
