"""Covariances from scikit-learn; eigenvectors, the Riemannian mean and tangent vectors from SciPy."""

import numpy as np
from common import save
from scipy.linalg import eigh, expm, inv, logm, sqrtm
from sklearn.covariance import oas

CHANNELS, SAMPLES, TRIALS = 9, 40, 5


def whitener_of_mean(covariances: np.ndarray) -> np.ndarray:
    mean = covariances.mean(axis=0)
    for _ in range(200):
        root = sqrtm(mean)
        step = np.mean([logm(inv(root) @ c @ inv(root)) for c in covariances], axis=0)
        mean = root @ expm(step / 2) @ root
    assert np.linalg.norm(step) < 1e-9
    return inv(sqrtm(mean))


random = np.random.default_rng(2)
sources = random.normal(size=(TRIALS, SAMPLES, CHANNELS)) * random.lognormal(sigma=0.7, size=(TRIALS, 1, CHANNELS))
# Eighths of a microvolt are exact in single precision, also on a headset's level of 4,200.
frames = 4200 + np.round(24 * sources @ random.normal(size=(CHANNELS, CHANNELS))) / 8
covariances = np.array([oas(trial)[0] for trial in frames])
values, vectors = eigh(covariances[0], covariances[1])
whitener = whitener_of_mean(covariances)
rows, columns = np.triu_indices(CHANNELS)
weights = np.where(rows == columns, 1, np.sqrt(2))
save(
    __file__,
    {
        "channels": CHANNELS,
        "frames": frames,
        "covariances": covariances,
        "generalizedValues": values,
        "generalizedVectors": (vectors * np.sign(vectors[0])).T,
        "whitener": whitener,
        "tangents": [logm(whitener @ c @ whitener)[rows, columns] * weights for c in covariances],
    },
)
