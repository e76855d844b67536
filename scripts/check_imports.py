"""Fail when an import runs against the direction that docs/architecture.md gives."""

import ast
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent
BASE = {"arrays", "errors", "text"}
MAY_IMPORT = {
    "text": BASE,
    "models": BASE | {"models"},
    "data": BASE | {"data", "settings"},
    "analysis": BASE | {"analysis", "models", "data", "settings"},
    "bulletin": BASE | {"bulletin", "analysis", "models", "data"},
    "api": BASE | {"api", "analysis", "models", "data", "settings"},
    "commands": BASE | {"commands", "api", "bulletin", "analysis", "models", "data", "settings"},
    "training": BASE | {"training", "analysis", "models", "data"},
    "components": BASE | {"components", "bulletin", "analysis", "models", "data", "settings"},
}
PAGE_LIBRARIES = {"dash", "plotly", "flask"}
MAY_NOT_USE = {
    "models": PAGE_LIBRARIES | {"pathlib", "os", "pandas"},
    "data": PAGE_LIBRARIES,
    "analysis": PAGE_LIBRARIES,
    "bulletin": PAGE_LIBRARIES,
    "api": PAGE_LIBRARIES,
    "commands": PAGE_LIBRARIES,
}


def imported(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def faults() -> Iterator[str]:
    for layer, allowed in MAY_IMPORT.items():
        for path in sorted((ROOT / layer).rglob("*.py")):
            for name in imported(path):
                top, _, rest = name.partition(".")
                upward = top == "prokop" and rest.partition(".")[0] not in allowed
                if upward or top in MAY_NOT_USE.get(layer, ()):
                    yield f"{path.relative_to(ROOT)} may not import {name}"


def circles() -> Iterator[str]:
    """Within every folder, its files and folders must import each other one way."""
    uses: dict[str, set[str]] = defaultdict(set)
    for path in (path for layer in MAY_IMPORT for path in sorted((ROOT / layer).rglob("*.py"))):
        own = path.relative_to(ROOT).with_suffix("").parts
        for other in (name.split(".")[1:] for name in imported(path) if name.startswith("prokop.")):
            depth = next(
                (i for i, pair in enumerate(zip(own, other, strict=False)) if len(set(pair)) > 1), 0
            )
            if depth:
                uses["/".join(own[: depth + 1])].add("/".join(other[: depth + 1]))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        yield "These import each other: " + " ← ".join(error.args[1])


if __name__ == "__main__":
    sys.exit("\n".join([*faults(), *circles()]) or None)
