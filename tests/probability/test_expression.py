import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from structrel.errors import InputError
from structrel.probability.expression import Expression

VALUES = {"x": 2.0, "lambda": 3.0, "σ_y": 5.0}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * x^2", 9),
        ("-x**2", -4),
        ("2^3^2", 512),
        ("x^-1 * 4", 2),
        ("8 / x / 2 - 1 - 1", 0),
        ("lambda × σ_y − 1.5e1\n + .5", 0.5),
        ("min(4, x, 3) + max(x, 7) + hypot(3, 4, 12) + abs(-1)", 23),
        ("sqrt(exp(log(16))) + sin(pi / 2) + cos(pi)", 4),
        ("9^9^9^9", math.inf),
        (" + ".join(["x"] * 4000), 8000),
    ],
    ids=lambda value: str(value)[:20],
)
def test_arithmetic(text, expected):
    assert Expression(text, VALUES)(**VALUES) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X - 1", "unknown name 'X'; did you mean 'x'"),
        ("open(x)", "unknown function 'open'"),
        ("x.real", "found '.' at character 2"),
        ("x[0]", "expected an operator"),
        ("'x'", "expected a number"),
        ("2 x", "expected an operator"),
        ("x < 3", "write only the margin"),
        ("(x + 1", "found the end"),
        ("", "found the end"),
        ("sqrt(x, 2)", "one argument"),
        ("min(x)", "two or more"),
        ("x + " * 10_000 + "x", "too long"),
        ("(" * 500 + "x" + ")" * 500, "nested too deeply"),
        ("abs(" * 500 + "x" + ")" * 500, "nested too deeply"),
        ("-" * 500 + "x", "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_anything_else_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        Expression(text, VALUES)


@given(
    st.recursive(
        st.sampled_from(["x", "1.5", "3.0"]),
        lambda part: (
            st.builds("{} {} {}".format, part, st.sampled_from("+-*"), part)
            | st.builds("({})".format, part)
            | st.builds("-{} / x**2".format, part)
        ),
    )
)
def test_precedence_is_pythons(text):
    assert Expression(text, VALUES)(**VALUES) == pytest.approx(eval(text, {"x": 2.0}))
