"""The errata."""

from mamiso.compare.paper import errata


def test_the_errata_page_is_current(mamiso, root):
    assert mamiso("errata --format markdown").out == (root / "docs/errata.md").read_text("utf-8")


def test_every_erratum_is_borne_out():
    entries = errata.errata()
    assert all(entry.confirmed for entry in entries)
    witnesses = {1: "945 126", 2: "60 144", 8: "24552 31248", 10: "15 225", 11: "756 15120"}
    witnesses |= {5: "56 55", 6: "9/14", 13: "62 372", 14: "336 168", 15: "3/4 1/4 40 160"}
    for number, values in witnesses.items():
        assert all(value in entries[number - 1].witness for value in values.split())
