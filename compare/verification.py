"""Read, check and decode a user's array: the ``verify`` command, and what ``optimum`` shares."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..base.files import PathOrStream, standard_input
from ..constructions import Decoding, ReadArray, Report, check, decode, read_array
from ..formulas import Result, evaluate
from ..formulas.language.ranges import is_one_value
from ..formulas.language.values import as_text, read_count
from ..formulas.parameters import canonical_names
from .checks.crosschecks import mismatches


class Verification(NamedTuple):
    array: ReadArray
    report: Report
    decoding: Decoding | None
    result: Result | None
    """What a scheme's formulas give, if the array was compared with one."""
    differences: list[str]

    @property
    def passed(self) -> bool:
        is_decoded = self.decoding is None or self.decoding.decoded
        return self.report.valid and is_decoded and not self.differences


def antennas(given: Mapping[str, object], refusal: str) -> int | None:
    """The L that stands beside an array, if any does. Anything else gets the refusal."""
    texts = {name: as_text(value, name) for name, value in given.items()}
    if any(name.lower() != "l" or not is_one_value(text) for name, text in texts.items()):
        raise InputError(refusal)
    return read_count("L", canonical_names(texts, ["L"])["L"]) if texts else None


def read(file: PathOrStream, layout: Mapping[str, Any]) -> ReadArray:
    """`read_array` with its options in ``layout``, and with "-" for stdin."""
    return read_array(standard_input() if file == "-" else file, **layout)


def verify(
    file: PathOrStream,
    given: Mapping[str, str],
    scheme: str | None = None,
    seed: int | None = None,
    **layout: object,
) -> Verification:
    """``given`` holds L, or else the scheme's parameters. With a seed, the array is decoded too."""
    result = None if scheme is None else evaluate(scheme, **given)
    refusal = "verify takes only L=, with one value, unless you give --scheme."
    L = result.L if result else antennas(given, refusal)
    array = read(file, layout)
    report = check(array, L)
    decoding = None if seed is None else decode(array, report.L, seed=seed)
    differences = mismatches(result, report) if result else []
    return Verification(array, report, decoding, result, differences)
