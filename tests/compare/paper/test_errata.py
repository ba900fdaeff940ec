"""The errata."""

import csv
import io

import pytest

from mamiso.compare.paper import errata
from mamiso.constructions import check


def changing(old, new, asks=errata._in_figure_4):
    return lambda quantity, claim: asks(quantity, claim.replace(old, new))


def test_every_erratum_is_borne_out_and_the_page_is_current(mamiso, monkeypatch, root):
    entries = errata.errata()
    assert all(entry.confirmed for entry in entries)
    assert [entry.number for entry in entries] == list(range(1, 23))
    witnesses = {1: "945 126", 2: "60 144", 8: "24552 31248", 10: "15 225", 11: "756 15120"}
    witnesses |= {5: "56 55", 6: "9/14", 13: "62 372", 14: "336 168", 15: "3/4 1/4 40 160"}
    witnesses |= {19: "12·4^t 4t^3/3", 20: "4t, 7t^3/6", 22: "Λ/3 117480 4005"}
    for number, values in witnesses.items():
        assert all(value in entries[number - 1].witness for value in values.split())
    monkeypatch.setattr(errata, "errata", lambda: entries)
    assert mamiso("errata --format markdown").out == (root / "docs/errata.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("number", "name", "wrong"),
    [
        (1, "check", lambda cells, L: check(cells, 1)),
        (15, "ywcc_limit", lambda r, t: t),
        (19, "_in_figure_4", changing("4^t", "3^t")),
        (19, "_in_figure_4", changing("t^3", "t^2")),
        (19, "_in_figure_4", changing("< npr.F", "< npr.F/10^4")),
        (20, "_in_figure_4", changing("t^3", "t^4")),
        (21, "precoders", lambda rows: [[1, 1], [1, 2]]),
    ],
)
def test_an_entry_can_fail(monkeypatch, number, name, wrong):
    monkeypatch.setattr("mamiso.compare.asymptotics.verdicts.onset.AT_LEAST", 20)
    monkeypatch.setattr(errata, name, wrong)
    assert not errata._ENTRIES[number]().confirmed


def test_csv_and_an_entry_that_is_not_confirmed(mamiso, monkeypatch):
    monkeypatch.setattr(errata, "precoders", lambda rows: [[1, 1], [1, 2]])
    monkeypatch.setattr(errata, "_ENTRIES", {n: errata._ENTRIES[n] for n in (21, 3)})
    outcome = mamiso("errata --format csv")
    rows = [
        (r["number"], r["where"], r["confirmed"]) for r in csv.DictReader(io.StringIO(outcome.out))
    ]
    assert rows == [("3", "Table I, WCC", "yes"), ("21", "Example 1", "no")] and outcome.status == 1
    assert mamiso("errata").words.count("This does not confirm the entry.") == 1
