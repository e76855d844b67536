"""The Python names of each release keep their arguments and their answers."""

import numpy as np
import pytest
from released import recorded
from released.python_calls import (
    CALLS,
    CALLS_SINCE_F55A336,
    ESTIMATORS,
    GROWING,
    MODELS,
    Measure,
    arguments,
)

from prokop.errors import InputError


@recorded.each("python", "arguments")
def test_arguments_keep_their_names_order_and_defaults_and_new_ones_are_optional(name, released):
    now = arguments(name)
    assert now[: len(released)] == released
    added = now[len(released) :]
    assert [key for key, kind, *default in added if not (default or "VAR_" in kind)] == []


@recorded.each("python", "parameters")
def test_a_model_keeps_its_parameters(name, released):
    assert set(released) <= set(MODELS[name].PARAMETERS)


@recorded.each("python", "answers")
def test_a_call_keeps_its_answer_and_its_shape(name, released):
    found = (CALLS | CALLS_SINCE_F55A336)[name]()
    for key, expected in released.items():
        assert np.asarray(found[key]) == pytest.approx(np.array(expected), rel=1e-6, abs=1e-9), key


def test_the_default_rt_of_steady_growth_is_that_of_the_euler_lotka_equation():
    found = ESTIMATORS["renewal"].estimate(GROWING, si_mean=4, si_sd=2.9)
    truth = (1 + 0.04 * 2.9**2 / 4) ** (4 / 2.9) ** 2
    assert {getattr(found, key).shape for key in ("rt", "lower", "upper", "p_growing")} == {(60, 1)}
    assert found.rt[-1, 0] == pytest.approx(truth, abs=0.03)
    assert found.lower[-1, 0] < truth < found.upper[-1, 0]
    assert found.p_growing[-1, 0] > 0.9


@pytest.mark.parametrize(
    "call",
    [
        lambda: MODELS["seird"].simulate({"beta1": -1}),
        lambda: MODELS["seird"].simulate({"no_such_key": 1}),
        lambda: MODELS["seiisr"].simulate({}, days=0),
        lambda: Measure("no such kind", 0, 10, 0.1),
        *(lambda e=e: e.estimate(GROWING, si_mean=-1) for e in ESTIMATORS.values()),
    ],
)
def test_a_bad_value_raises_an_input_error_which_is_a_value_error(call):
    with pytest.raises(ValueError) as raised:
        call()
    assert isinstance(raised.value, InputError)
