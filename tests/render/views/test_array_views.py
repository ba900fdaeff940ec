"""What `construct` and `verify` show."""

import csv
import io
import shutil
import subprocess
import sys

import numpy as np
import pytest

from mamiso import cli
from mamiso.compare import construct
from mamiso.constructions import check, decode, read_array
from mamiso.formulas import InputError

EXAMPLE = "*,*,1,1\n*,2,*,2\n2,*,2,*\n1,1,*,*\n"


def test_the_csv_of_verify(mamiso):
    outcome = mamiso("verify - L=1 --decode --seed 4 --format csv", "Title\n" + EXAMPLE)
    [row] = csv.DictReader(io.StringIO(outcome.out))
    breaches, notes = row.pop("violations"), row.pop("notes")
    assert outcome.status == 1 and " ".join(map("=".join, row.items())) == (
        "valid=no K=4 F=4 Z=2 S=2 g=4 regular=yes L=1 least_L=2 bound=3 gap= decoded=no seed=4"
    )
    assert breaches.startswith("C4 fails. In the subarray of symbol 2, row 3 has 2 integers")
    assert "Packets not recovered: 8. The first is user 3's, in row 1." in breaches
    assert notes == "Line 1 was set aside, as a title or as labels."


def test_an_irregular_array_in_the_terminal(mamiso):
    outcome = mamiso("verify - --decode", "*,1,2\n1,*,3\n2,5,*")
    assert (outcome.status, outcome.words) == (
        0,
        "valid yes K 3 F 3 Z 1 S 4 g 3/2 (the mean: the array is irregular) L 1 least L 1 "
        "bound on g 2 gap to the bound 1/2 decoded yes seed 0 "
        "The symbols run from 1 to 5 with gaps, and were renumbered 1..4.",
    )


def test_a_closed_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", None)
    assert cli.run(["verify", "-"]) == 2 and "closed" in capsys.readouterr().err


def test_an_array_in_the_terminal_and_in_latex(mamiso):
    assert mamiso("construct mn K=3 t=1").out.splitlines() == [
        "Delivery array Q of mn at K = 3, t = 1, L = 1",
        "",
        "T\\k 1 2 3",
        "  1 * 1 2",
        "  2 1 * 3",
        "  3 2 3 *",
    ]
    assert "1-10 * · · · · · · · · *" in mamiso("construct mn K=10 t=2 --array placement").words
    assert "1{,}10^{(2)} & *" in mamiso("construct multiserver K=10 t=2 L=2 --format latex").out


@pytest.mark.parametrize("form", ["table", "json", "csv", "markdown", "latex"])
def test_notes_are_shown_and_the_array_is_still_read_back(mamiso, form):
    outcome = mamiso(f"construct cor2 Lambda=6 r=2 M/N=0.33 L=12 --format {form}")
    assert "antennas are used" in " ".join((outcome.out + outcome.err).split())
    expected = construct("cor2", Lambda=6, r=2, t=1, L=12).cells
    assert read_array(io.StringIO(outcome.out)).cells.tolist() == expected.tolist()


def test_the_blocks_of_a_large_array_are_joined_and_none_may_be_missing(mamiso):
    text = mamiso("construct mn K=45 t=1 --format latex").out
    assert read_array(io.StringIO(text)).cells.tolist() == construct("mn", K=45, t=1).cells.tolist()
    head, *blocks = text.split("% Rows")
    assert len(blocks) == 6
    for gone in range(6):
        with pytest.raises(InputError, match=r"line \d+"):
            read_array(io.StringIO("% Rows".join([head, *blocks[:gone], *blocks[gone + 1 :]])))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_wide_array_and_a_users_symbols_compile(mamiso, tmp_path):
    wide = mamiso("construct le K=6000 t=3000 L=3000 --format latex").out
    symbols = (
        r"\begin{matrix} (\mathcal{A},a_1) & * \\ \hl{(\mathcal{A},a_1)} & \{1,2\} \end{matrix}"
    )
    breach = mamiso("verify - --format latex", symbols).out
    assert "C3 fails" in breach
    preamble = r"\documentclass{article}\usepackage{booktabs,amsmath,amssymb}\begin{document}"
    (tmp_path / "a.tex").write_text(f"{preamble}\n{wide}{breach}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "a.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_notebook_displays():
    read = read_array(io.StringIO("* (1,2)\n(1,2) (3,4)"))
    assert "| 2 | (1,2) | (3,4) |" in read._repr_markdown_()
    assert "Each tuple or set" in read._repr_markdown_()
    assert "C1 fails. Column 2 has 0 stars" in check(read)._repr_markdown_()
    assert "Every user decodes" in decode(read, 2)._repr_markdown_()
    assert "Packets not recovered" in decode(read, 1)._repr_markdown_()
    assert "| 3 | 2 | 3 | \\* |" in construct("mn", K=3, t=1)._repr_markdown_()
    assert len(construct("mn", K=16, t=8)._repr_markdown_()) < 10_000


@pytest.mark.parametrize("form", ["markdown", "latex"])
def test_labels_too_long_for_a_page_become_numbers(mamiso, form):
    text = mamiso(f"construct mn K=30 t=29 --format {form}").out
    assert "are numbered" in text and max(map(len, text.splitlines())) < 200
    assert read_array(io.StringIO(text)).cells.tolist() == np.eye(30, dtype=int)[::-1].tolist()
    assert "1-2-3-4" in mamiso("construct mn K=30 t=29").out


def test_each_array_has_its_name_and_its_labels(mamiso):
    words = "construct mkr Lambda=4 r=2 t=1 --array"
    assert mamiso(f"{words} placement").out.startswith("Node-placement array C of mkr")
    assert mamiso(f"{words} retrieve").out.startswith("User-retrieve array U of mkr")
    found = mamiso(f"{words} retrieve --format json").json
    assert (found["rows"], found["columns"][:2]) == (["1", "2", "3", "4"], ["12", "13"])
    assert found["array"][0] == ["*", "*", "*", None, None, None]
