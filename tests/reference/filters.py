"""Causal filters and resampling by SciPy, on noise that rides on an Emotiv-like offset."""

import numpy as np
from common import save
from scipy import signal

RATE = 160
frames = (4200 + 10 * np.random.default_rng(1).standard_normal((240, 3))).astype(np.float32).astype(float)


def causal(sections: np.ndarray) -> np.ndarray:
    return signal.sosfilt(sections, frames, axis=0, zi=signal.sosfilt_zi(sections)[..., None] * frames[0])[0]


def butterworth(edges, kind: str) -> np.ndarray:
    return signal.butter(4, edges, kind, fs=RATE, output="sos")


save(__file__, {
    "frames": frames,
    "8:32": causal(butterworth([8, 32], "bandpass")),
    "0.1:30": causal(butterworth([0.1, 30], "bandpass")),
    "0:30": causal(butterworth(30, "lowpass")),
    "1:80": causal(butterworth(1, "highpass")),
    "notch": causal(signal.tf2sos(*signal.iirnotch(50, 30, fs=RATE))),
    "120": signal.resample_poly(frames - 4200, 3, 4) + 4200,
    "320": signal.resample_poly(frames - 4200, 2, 1) + 4200,
})
