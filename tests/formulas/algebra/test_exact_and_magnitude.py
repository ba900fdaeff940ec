import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy
import pytest

from mamiso.formulas import InputError, Magnitude, evaluate
from mamiso.formulas.algebra import magnitude
from mamiso.formulas.algebra.exact import Exact


def about(value):
    return Magnitude(magnitude.real(value))


@pytest.mark.parametrize("n", [0, 1, 499, 500, 501, 3000])
def test_factorials(n):
    assert Exact().factorial(n) == math.prod(range(1, n + 1))


def test_estimates_agree_with_exact_values():
    assert magnitude.factorial(3000) == math.factorial(3000)
    assert magnitude.binomial(3000, 700) == math.comb(3000, 700)
    assert magnitude.power(-3, 2001) == -(3**2001)
    assert Exact().factorial(10**6).text(7) == "≈8.263932×10^5565708"


@pytest.mark.parametrize(
    ("n", "k"), [(128, 64), (127, 130), (3000, 1500), (10**5, 700), (10**5, 99_300)]
)
def test_each_way_to_a_binomial(n, k):
    assert Exact().binomial(n, k) == math.comb(n, k)


def test_powers_and_logarithms_are_exact_where_they_can_be():
    A = Exact()
    powers = [(-1, 7), (-1, 10**30), (0, 0), (2, -2), (Fraction(4, 9), Fraction(-3, 2))]
    assert [A.power(*x) for x in powers] == [-1, 1, 1, Fraction(1, 4), Fraction(27, 8)]
    assert [repr(A.log(x, 2)) for x in (1024, Fraction(1, 8), 1, 3)] == ["10", "-3", "0", "≈1.585"]
    assert repr(A.power(Fraction(4, 3), Fraction(1, 2))) == "≈1.155"
    assert (A.lcm(0, 5), A.lcm(-4, 6), A.mod(-(2**600), 7)) == (0, 12, -(2**600) % 7)


def test_how_a_magnitude_is_written():
    x = about(12345 * 10**996)
    assert (x.text(3), x.latex(3)) == ("≈1.23×10^1000", r"\approx 1.23 \times 10^{1000}")
    assert x.log10 == pytest.approx(1000.0914911)
    vast = -magnitude.power(10, 2 * 10**20)
    assert (vast.text(2), vast.latex(2)) == ("≈-10^(2.0e20)", r"\approx -10^{2.0 \times 10^{20}}")


def test_a_magnitude_compares_with_any_number():
    x = about(10**400)
    assert 1e9 < x < math.inf and x > numpy.float64(2) and x >= numpy.int64(2) and -x < -1e300
    assert x <= 10**400 <= x and x == 10**400 + 1 and not x < 10**400 + 1 and x < 10**400 + 10**300
    assert not (x < math.nan or x > math.nan or x == math.nan) and x != "x" and x != math.inf
    with pytest.raises(TypeError):
        assert x < "x"


def test_a_magnitude_does_arithmetic():
    x = about(10**400)
    assert (x * 0.5, 3 * x - x, abs(-x), x**2) == (5 * 10**399, 2 * 10**400, x, 10**800)
    assert (x / 4, x // 4, 1 - x, 10**401 / x) == (25 * 10**398, 25 * 10**398, -x, 10)
    third = about(Fraction(-7, 3))
    assert (int(third), math.floor(third), math.ceil(third), 5 // third) == (-2, -3, -2, -3)
    assert float(third) == -7 / 3 and x * 0 == 0
    for unknown in (lambda: x - x, lambda: x % 2, lambda: int(x), lambda: math.floor(third * 3)):
        with pytest.raises(InputError):
            unknown()
    with pytest.raises(OverflowError, match="log10"):
        float(x)


def test_equal_magnitudes_hash_alike():
    assert len({magnitude.binomial(3000, 700), about(math.comb(3000, 700)), about(3), 3}) == 2


def test_a_vast_result_pickles():
    result = evaluate("mn", K=10**8, t=10**7)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and repr(copy) == repr(result) and "≈1.880×10^14118170" in repr(copy)


def test_threads_share_no_precision():
    def work(n):
        return pickle.dumps(magnitude.binomial(10 ** (5 + n % 40 * 4), 10**4) * Fraction(1, 3))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(160))) == list(map(work, range(160)))
        assert pool.submit(magnitude.context).result() is not magnitude.context()
    assert mpmath.mp.prec == 53
