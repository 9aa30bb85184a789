"""wavelet.py CHANNELS SAMPLES: the seconds that PyWavelets takes to decompose and reconstruct, all channels at once."""

import sys

import numpy as np
import pywt
from timing import median_seconds

signals = np.random.default_rng(0).random((int(sys.argv[1]), int(sys.argv[2]))).squeeze()
wavelet = pywt.Wavelet("sym4")
print(median_seconds(lambda: pywt.waverec(pywt.wavedec(signals, wavelet, level=4, axis=-1), wavelet, axis=-1)))
