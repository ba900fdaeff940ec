"""Read, check and decode a user's array: the ``verify`` command."""

from typing import NamedTuple

from ..base.files import PathOrStream, standard_input
from . import decoding
from .checker import Report, check
from .reader.reading import ReadArray, read_array


class Verification(NamedTuple):
    report: Report
    decoding: decoding.Decoding | None
    array: ReadArray

    @property
    def passed(self) -> bool:
        return self.report.valid and (self.decoding is None or self.decoding.decoded)


def verify(
    source: PathOrStream,
    L: int | None = None,
    *,
    decode: bool = False,
    seed: int = 0,
    star: str | None = None,
    header: bool | None = None,
    row_labels: str | None = None,
) -> Verification:
    """`read_array`, `check` and, if asked, `decode`, with their arguments. "-" is stdin."""
    stream = standard_input() if source == "-" else source
    array = read_array(stream, star=star, header=header, row_labels=row_labels)
    report = check(array, L)
    delivered = decoding.decode(array, report.L, seed=seed) if decode else None
    return Verification(report, delivered, array)
