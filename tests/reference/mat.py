"""mat.py write FOLDER: small MAT files in the layouts of benchmark sets, with made-up values.
mat.py read FILE VALUES: prints the markers of a real competition file, and writes SciPy's frames as floats.

Every made-up signal is 1000 * trial + 10 * channel + sample % 10, so that a test can tell where a value came from.
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.io import loadmat, savemat


def signal(trials: int, channels: int, samples: int, first: int = 0) -> np.ndarray:
    t, c, s = np.ogrid[first : first + trials, :channels, :samples]
    return (1000 * t + 10 * c + s % 10).astype(np.float32)


def cells(*items: object) -> np.ndarray:
    array = np.empty((1, len(items)), dtype=object)
    for i, item in enumerate(items):
        array[0, i] = item
    return array


def speller() -> dict:
    """Two characters of twelve flashes, four samples in every six."""
    code = np.tile(np.repeat(np.arange(1, 13), 6) * np.tile([1, 1, 1, 1, 0, 0], 12), (2, 1))
    return {"Signal": signal(2, 64, 72).transpose(0, 2, 1), "Flashing": 1.0 * (code > 0), "StimulusCode": code}


def berlin(folder: Path, names: list[str], fs: float, classes: list[list[str]], **more: object) -> None:
    folder.mkdir()
    runs = [{"x": signal(1, len(names), 40, r)[0].T, "fs": fs, "clab": cells(*names), **more} for r in range(6)]
    marks = [{"time": np.array([5, 21]) * 1000 / fs, "y": [[0, 1], [1, 0]], "className": cells(*classes[r % 2])} for r in range(6)]
    savemat(folder / "cnt.mat", {"cnt": cells(*runs)})
    savemat(folder / "mrk.mat", {"mrk": cells(*marks)})


def write(folder: Path) -> None:
    def save(name: str, compress: bool = True, **variables: object) -> None:
        savemat(folder / f"{name}.mat", variables, do_compression=compress)

    code = speller()["StimulusCode"]
    save("speller-test", **speller())
    save("speller-chars", **speller(), TargetChar="H_")
    save("speller-types", False, **speller(), StimulusType=np.array([np.isin(code[0], [2, 8]), np.isin(code[1], [6, 12])]))
    save("ecog", X=signal(2, 64, 3000), Y=[[1], [-1]])
    cnt, nfo = (10 * signal(1, 3, 900)[0].T).astype(np.int16), {"fs": 100, "clab": cells("C3", "Cz", "C4")}
    save("iva", False, cnt=cnt, nfo=nfo, mrk={"pos": [1, 101, 201], "y": [2, 1, np.nan], "className": cells("right", "foot")})
    save("ivb", cnt=cnt, nfo={**nfo, "classes": cells("left", "foot")}, mrk={"pos": [1, 101, 201, 901], "y": [1, -1, 1, 1]})
    save("deap", data=signal(2, 40, 8064), labels=[[4.99, 8.5, 1, 2], [5, 1.2, 9, 3]])
    berlin(folder / "eeg", ["F7", "Cz", "VEOG"], 200, [["l", "r"], ["sum", "idle"]])
    pairs = ["AF7Fp1", "C5C3"]
    names = [pair + light for light in ("lowWL", "highWL") for pair in pairs]
    berlin(folder / "nirs", names, 10, 2 * [["condition1", "condition2"]], wavelengths=[760, 850])
    source, detector = np.array([[1, 0, 0], 3 * [np.nan], [0, 1, 0]]).T, np.array([[1, 0, 0.3], [0, 1, 0.3]]).T
    save("nirs/mnt", mnt={"clab": cells(*pairs), "sd": [[1, 1], [3, 2]], "source": {"pos_3d": source}, "detector": {"pos_3d": detector}})

    save("obvious", eeg=signal(1, 3, 50)[0], Fs=250, state=np.repeat([1, np.nan, 2], [20, 10, 20]), ch_names=["Cz ", "Pz ", "EOG"])
    for name, compress in (("plain", False), ("packed", True)):
        study = {"data": signal(3, 2, 20).transpose(1, 2, 0), "srate": 128, "classes": cells("süß", "手", "süß")}
        save(name, compress, study=study, other=signal(3, 2, 20), odd={"s": sparse.eye(3).tocsc(), "z": 1j, "none": [], "flags": [True, False, True]})


def read(path: str, target: str) -> None:
    m = loadmat(path, squeeze_me=True)
    if "x_train" in m:
        frames = np.concatenate([m["x_train"], m["x_test"]], axis=2).transpose(2, 0, 1)
        labels = [["left", "right"][y] for y in m["y_train"]] + m["x_test"].shape[2] * ["unlabelled"]
        markers = [[50 * i, label, 50] for i, label in enumerate(labels)]
    else:
        frames, edges = m["signal"], np.diff(m["Flashing"].astype(int), prepend=0, append=0)
        markers = [
            [int(on), ["nontarget", "target"][m["StimulusType"][on]] if "StimulusType" in m else "flash", int(off - on)]
            for on, off in zip(np.flatnonzero(edges > 0), np.flatnonzero(edges < 0))
        ]
    np.ascontiguousarray(frames, dtype="<f4").tofile(target)
    print(json.dumps(markers))


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(Path(sys.argv[2]))
    else:
        read(*sys.argv[2:])
