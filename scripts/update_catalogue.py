"""Bring text/bn.po into line with the messages in the code. New ones are left empty."""

import ast
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "text/bn.po"
_HEADER = "# Prokop in Bangla. Machine-translated from English; not yet checked by a person."


def source_messages() -> list[str]:
    """The first argument of every _() and N_(), in the order of the files."""
    found: list[str] = []
    for part in ("text", "models", "data", "analysis", "bulletin", "components"):
        for path in sorted((ROOT / part).rglob("*.py")):
            calls = [
                n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call)
            ]
            found += [
                str(call.args[0].value)
                for call in sorted(calls, key=lambda call: call.lineno)
                if getattr(call.func, "id", "") in ("_", "N_")
                and isinstance(call.args[0], ast.Constant)
            ]
    return list(dict.fromkeys(found))


def translations() -> dict[str, str]:
    with CATALOGUE.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}


def write(known: dict[str, str]) -> None:
    catalogue = Catalog("bn", header_comment=_HEADER, project="Prokop", fuzzy=False)
    for message in source_messages():
        catalogue.add(message, known.get(message, "")).flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(
            f'{_HEADER}\nmsgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'.encode()
        )
        write_po(file, catalogue, width=0, omit_header=True)


if __name__ == "__main__":
    write(translations())
