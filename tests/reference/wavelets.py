"""PyWavelets' coefficients, and its reconstruction from the coefficients in reverse order, for every wavelet."""

import numpy as np
import pywt
from common import save

signal = np.random.default_rng(0).normal(size=77).round(3)
values = {"signal": signal}
for name in [f"db{n}" for n in range(1, 11)] + [f"sym{n}" for n in range(2, 11)]:
    bands = pywt.wavedec(signal, name, mode="symmetric", level=2)
    row = np.concatenate(bands)
    reversed_bands = np.split(row[::-1], np.cumsum([len(band) for band in bands])[:-1])
    values[name] = {
        "coefficients": row,
        "reversed": pywt.waverec(reversed_bands, name, mode="symmetric")[: len(signal)],
        "deepest": pywt.dwt_max_level(len(signal), name),
    }
save(__file__, values)
