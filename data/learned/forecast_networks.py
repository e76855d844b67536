"""What the forecast has learned: plain numbers in a JSON file, which `prokop.training` writes."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from prokop.arrays import Array

PATH = Path(__file__).with_suffix(".json")
_FORMAT = 1
_PER_UNIT = 1000  # Weights are stored as whole thousandths.


@cache
def load(path: Path = PATH) -> list[list[Array]]:
    stored = json.loads(path.read_text("utf-8"))["networks"]
    return [[np.array(layer, np.float32) / _PER_UNIT for layer in layers] for layers in stored]


def save(networks: Sequence[Sequence[Array]], trained_on: Sequence[str], path: Path = PATH) -> None:
    whole = [[np.round(w * _PER_UNIT).astype(int).tolist() for w in layers] for layers in networks]
    stored = {"format": _FORMAT, "trained_on": list(trained_on), "networks": whole}
    path.write_text(json.dumps(stored, separators=(",", ":")) + "\n", "utf-8")
