"""Files with long runs of one character. Their times are in benchmarks/arrays.py."""

import io
import random
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from mamiso.constructions import read_array
from mamiso.formulas import InputError

SAMPLES = Path(__file__).parent / "samples"
TEXT_SAMPLES = sorted(path.name for path in SAMPLES.iterdir() if path.suffix != ".mat")
STARS = {"blank-stars.csv": ""}
STARS |= {name: 0 for name in TEXT_SAMPLES if re.match("numpy|matlab-(columns|prompt)", name)}
LATEX = r"\begin{array}{cc} * & 1 \\ 1 & * \end{array}"
LENGTHS = (3, 41, 450, 2500, 25_000)
"""These lie on both sides of each distance that the reader looks ahead."""


def read(text, star=None):
    """The cells, or None if the text is refused."""
    try:
        return read_array(io.StringIO(text), star=star).cells
    except InputError:
        return None


def differ_in_one_symbol_at_most(found, expected):
    """Whether the stars are the same, and all cells but one share their symbols as they should."""
    if not np.array_equal(found == 0, expected == 0):
        return False
    wrong = np.equal.outer(*[found.ravel()] * 2) != np.equal.outer(*[expected.ravel()] * 2)
    return 2 * wrong.sum(axis=0).max() == wrong.sum()


@pytest.mark.parametrize("name", TEXT_SAMPLES)
def test_more_spaces_change_nothing(name):
    text, rng = (SAMPLES / name).read_text("utf-8"), random.Random(name)
    expected = read(text, STARS.get(name))
    assert (expected is None) == (name == "numpy-truncated.txt")
    # Any space or line end will do, but not one inside a heading such as "Columns 1 through 4".
    gaps = [gap.start() for gap in re.finditer(r"(?<![a-z\d]) |(?m:$)| (?![a-z\d])", text)]
    for length in LENGTHS * 2:
        place = rng.choice(gaps)
        found = read(text[:place] + " " * length + text[place:], STARS.get(name))
        assert np.array_equal(found, expected), (place, length)


@pytest.mark.parametrize("name", TEXT_SAMPLES)
def test_a_long_run_is_read_rightly_or_refused(name):
    text, rng = (SAMPLES / name).read_text("utf-8"), random.Random(name)
    expected = read(text, STARS.get(name))
    # With text in its first cell, this array is a true table with a corner and labels 1..5.
    start = text.index("0") + 2 if name == "matlab-columns.txt" else 0
    for sign in " \t07'\"()[]{}" * 2:
        place, length = rng.randint(start, len(text)), rng.choice(LENGTHS[1:])
        found = read(text[:place] + sign * length + text[place:], STARS.get(name))
        if found is not None:
            assert expected is not None, (place, sign, length)
            assert differ_in_one_symbol_at_most(found, expected), (place, sign, length)


@pytest.mark.parametrize("space", [" ", "\t", "\n", "\xa0"])
@pytest.mark.parametrize("start", [r"\def", r"\def\a", r"\newcommand\a", r"\let\a", r"\matrix"])
def test_spaces_in_a_definition(start, space):
    assert read(start + space * 50_000 + r"\b" + LATEX).tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    "text", [LATEX + " " * 500 + "^T", "[['*', 1], [1, '*']]\n" + " " * 2500 + "* 2"]
)
def test_spaces_hide_no_operator_and_no_row(text):
    assert read(text) is None


def test_spans_take_memory_in_step_with_the_file():
    text = LATEX.replace("* &", r"\multicolumn{9999}{c}{} &" * 5000, 1)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"line 1: \\multicolumn spans far more"):
            read_array(io.StringIO(text))
        assert tracemalloc.get_traced_memory()[1] < 100 * len(text)
    finally:
        tracemalloc.stop()


def test_environments_without_end():
    assert read(r"\begin{a}\begin{b}\end{a}" * 200 + LATEX).tolist() == [[0, 1], [1, 0]]
    with pytest.raises(InputError, match="more than 100 environments"):
        read_array(io.StringIO(r"\begin{a}" * 200 + LATEX))
