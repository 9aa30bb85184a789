"""What the reference scripts share. Each script writes NAME.json beside itself; the tests read only the JSON."""

import json
from pathlib import Path

import numpy as np


def plain(value):
    """Arrays as lists, and numbers at ten significant digits."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [plain(item) for item in value]
    if isinstance(value, (float, np.floating)):
        return float(f"{value:.10g}")
    return value.item() if isinstance(value, np.generic) else value


def save(script: str, values: dict) -> None:
    """Writes one top-level key a line."""
    lines = [f"{json.dumps(key)}:{json.dumps(plain(item), separators=(',', ':'))}" for key, item in values.items()]
    Path(script).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
