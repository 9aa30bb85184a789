"""nirs.py FILE: prints a SNIRF file as h5py reads it, or a Homer file as SciPy reads it, as JSON."""

import json
import sys

import h5py
import numpy as np
import scipy.io


def snirf(path: str) -> tuple:
    nirs = h5py.File(path)["nirs"]
    data, probe = nirs["data1"], nirs["probe"]
    light, time = data["dataTimeSeries"][()], data["time"][()]
    keys = ("sourceIndex", "detectorIndex", "wavelengthIndex")
    rows = [[data[f"measurementList{c + 1}/{key}"][()] for key in keys] for c in range(light.shape[1])]
    markers = [
        [int(np.abs(time - onset).argmin()), stim["name"][()].decode(), round(duration / np.diff(time).mean())]
        for name, stim in nirs.items()
        if name.startswith("stim")
        for onset, duration, _ in stim["data"]
    ]
    places = probe["sourcePos2D"][()], probe["detectorPos2D"][()], nirs["metaDataTags/LengthUnit"][()].decode()
    return np.hstack([light, nirs["aux1/dataTimeSeries"]]), time, rows, probe["wavelengths"][()], markers, *places


def homer(path: str) -> tuple:
    mat = scipy.io.loadmat(path, simplify_cells=True)
    sd, onsets = mat["SD"], mat["s"].reshape(len(mat["t"]), -1)
    markers = [[int(sample), str(column + 1), 0] for sample, column in np.argwhere(onsets > 0)]
    places = sd["SrcPos"], sd["DetPos"], sd["SpatialUnit"]
    return np.hstack([mat["d"], mat["aux"]]), mat["t"], sd["MeasList"][:, [0, 1, 3]], sd["Lambda"], markers, *places


if __name__ == "__main__":
    read = snirf if h5py.is_hdf5(sys.argv[1]) else homer
    values, time, rows, wavelengths, markers, sources, detectors, unit = read(sys.argv[1])
    scale = {"mm": 1, "cm": 10}[unit]
    description = {
        "rate": 1 / np.diff(time).mean(),
        "values": values.tolist(),
        "names": [f"S{s}_D{d} {wavelengths[w - 1]:.0f}" for s, d, w in rows],
        "distances": [scale * np.linalg.norm(sources[s - 1] - detectors[d - 1]) for s, d, _ in rows],
        "markers": sorted(markers),
    }
    print(json.dumps(description))
