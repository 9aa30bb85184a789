"""read.py mne|biosig FILE VALUES: prints what that tool reads as JSON, and writes channels x samples as doubles."""

import json
import subprocess
import sys

import numpy as np


def with_mne(path: str) -> tuple[dict, np.ndarray]:
    import mne

    raw = mne.io.read_raw(path, preload=True, verbose="ERROR")
    rate, start = raw.info["sfreq"], raw.info["meas_date"]
    volts = [channel["unit"] == mne.io.constants.FIFF.FIFF_UNIT_V for channel in raw.info["chs"]]
    scaled = [volt and kind in ("eeg", "eog", "ecg", "emg", "misc") for volt, kind in zip(volts, raw.get_channel_types())]
    return {
        "rate": rate,
        "names": raw.ch_names,
        "start": start and start.replace(tzinfo=None).isoformat(),
        "markers": [[round(a["onset"] * rate), a["description"], round(a["duration"] * rate)] for a in raw.annotations],
    }, raw.get_data() * np.where(scaled, 1e6, 1)[:, None]


def with_biosig(path: str, scratch: str) -> tuple[dict, np.ndarray]:
    text = subprocess.run(["save2gdf", "-JSON", path], capture_output=True, check=True).stdout.decode(errors="replace")
    header = json.loads(text[text.index("{") :], strict=False)
    subprocess.run(["save2gdf", "-CSV", path, scratch], capture_output=True, check=True)
    values = np.genfromtxt(scratch, delimiter=",", skip_header=1, ndmin=2).T
    rate = header["Samplingrate"]
    return {
        "rate": rate,
        "names": [channel["Label"].strip() for channel in header["CHANNEL"]][: len(values)],
        "start": header.get("StartOfRecording"),
        "markers": [
            [round(event["POS"] * rate), event.get("Description", event["TYP"]), round(event.get("DUR", 0) * rate)]
            for event in header.get("EVENT", [])
        ],
    }, values


if __name__ == "__main__":
    tool, path, target = sys.argv[1:]
    description, values = with_mne(path) if tool == "mne" else with_biosig(path, target)
    np.ascontiguousarray(values, dtype="<f8").tofile(target)
    print(json.dumps(description))
