"""Write the fixtures of tests/released from the released code, never from later code.

With a release checked out as FOLDER/prokop, run its line from this repository's root:

    PYTHONPATH=FOLDER:tests python -m released.record f9e26f0 links commands python
    PYTHONPATH=FOLDER:tests python -m released.record f55a336 stored commands python

The second line needs PROKOP_SOURCES, for the places and dates of the examples.
"""

import os
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from released import (
    python_calls,
    record_commands,
    record_commands_f55a336,
    record_links,
    record_stored,
    recorded,
)

import prokop


def record_python(calls):
    return {
        "arguments": {name: python_calls.arguments(name) for name in python_calls.NAMES},
        "parameters": {name: list(model.PARAMETERS) for name, model in python_calls.MODELS.items()},
        "answers": {
            name: {key: np.asarray(value).tolist() for key, value in call().items()}
            for name, call in calls.items()
        },
    }


def main(release, *names):
    if Path(prokop.__file__).parent.samefile(recorded.FIXTURES.parent.parent):
        sys.exit(__doc__)
    with TemporaryDirectory() as home, chdir(home):
        os.environ |= {"PROKOP_HOME": home, "PROKOP_OFFLINE": "1"}
        sources = os.environ.pop("PROKOP_SOURCES", None)
        recorders = {
            recorded.FIRST: {
                "links": lambda: record_links.record(Path(home)),
                "commands": record_commands.record,
                "python": lambda: record_python(python_calls.CALLS),
            },
            recorded.SECOND: {
                "stored": lambda: record_stored.record(Path(home), sources),
                "commands": lambda: record_commands_f55a336.record(sources),
                "python": lambda: record_python(python_calls.CALLS_SINCE_F55A336),
            },
        }
        for name in names:
            recorded.save(name, release, recorders[release][name]())


if __name__ == "__main__":
    main(*sys.argv[1:])
