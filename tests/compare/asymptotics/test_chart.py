"""A ratio's plot has a note on every sample that it does not draw."""

import math

import pytest

from mamiso.compare import ratio
from mamiso.compare.asymptotics.chart import of_ratio


@pytest.mark.parametrize(
    ("A", "given", "beyond"),
    [
        ("2^(K^10)", {}, 1),  # at K = 10^50, even the exponent is too large for a float
        ("2^(-K^20)", {}, 2),
        ("-2^(K^10)", {}, 1),
        ("1 - cases(K = 1000, 10^400, 0)", {}, 1),
        ("mn.F", {"t": "K/2"}, 0),
    ],
)
@pytest.mark.filterwarnings("ignore:The plot leaves out")
def test_samples_beyond_the_axis_are_counted(A, given, beyond):
    found = ratio(A, grow="K", **given)
    [line] = found.plot().axes[0].get_lines()
    assert sum(map(math.isnan, line.get_ydata())) == beyond
    [[panel]] = of_ratio(found)
    note = f"The plot leaves out {beyond} of {len(found.samples)} samples: no axis reaches so far."
    assert panel.notes == ((note,) if beyond else ())


def test_a_vast_sample_makes_the_axis_logarithmic_and_says_what_that_drops():
    [[panel]] = of_ratio(ratio("cases(K = 1000, 10^400, K = 100, -1, 0)", grow="K"))
    assert panel.log_y and "not positive" in panel.notes[0]
