"""haemoglobin.py FILE FACTOR: prints MNE's optical densities and concentrations (uM) of every 50th sample, as JSON."""

import json
import sys

import mne
import numpy as np
from mne.preprocessing.nirs import beer_lambert_law, optical_density
from nirs import homer


def read_homer(path: str) -> mne.io.BaseRaw:
    """MNE reads no Homer files, so it gets the arrays."""
    values, time, rows, wavelengths, _, sources, detectors, _ = homer(path)
    names = [f"S{s}_D{d} {wavelengths[w - 1]}" for s, d, w in rows]
    info = mne.create_info(names, 1 / np.diff(time).mean(), "fnirs_cw_amplitude")
    for channel, (s, d, w) in zip(info["chs"], rows):
        channel["loc"][3:10] = [*sources[s - 1] / 1000, *detectors[d - 1] / 1000, wavelengths[w - 1]]
    return mne.io.RawArray(values[:, : len(rows)].T, info)


def columns(raw: mne.io.BaseRaw, scale: float) -> dict:
    return dict(zip(raw.ch_names, (scale * raw.get_data()[:, ::50]).tolist()))


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    path = sys.argv[1]
    density = optical_density(read_homer(path) if path.endswith(".nirs") else mne.io.read_raw_snirf(path))
    blood = beer_lambert_law(density, ppf=float(sys.argv[2]))
    print(json.dumps({"density": columns(density, 1), "blood": columns(blood, 1e6)}))
