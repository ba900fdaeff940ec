"""Users' text stays text."""

import csv
import io

import pytest

from mamiso.render import escaping
from mamiso.render.formats.measure import typeset_length


def test_a_users_text_stays_text(mamiso, saved, mine):
    saved(mine.replace('"mine"', r"'=a_b|[red]:100:$\input{x}<b>'"))

    def shown(form):
        return mamiso(f"compare K=15 t=9 L=5 --with s.toml --format {form} --plot p.png").out

    assert r"=a_b|[red]:100:$\input{x}<b>" in shown("table")
    assert r"=a\_b\|\[red\]:100:\$\\input{x}\<b>" in shown("markdown")
    assert r"=a\_b$|${[}red{]}:100:\$$\backslash$input\{x\}$<$b$>$" in shown("latex")
    assert list(csv.reader(io.StringIO(shown("csv"))))[-1][0].startswith("'=a_b")
    saved(mine + 'description = "\\u001b[2J"')
    assert "\x1b" not in mamiso("schemes --with s.toml").out


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Şahin", r"\c{S}ahin"),
        ("S\N{COMBINING CEDILLA}ahin", r"\c{S}ahin"),
        ("Erdős", r"Erd\H{o}s"),
        ("Łočñø", r"{\L}o\v{c}\~{n}{\o}"),
        ("Díaz", r"D\'{\i}az"),
        ("Nguyễn", r"Nguy$\tilde{\mbox{\^{e}}}$n"),
        ("(U+4E2D)", "({}U+4E2D)"),
    ],
)
def test_latin_letters_are_set(mamiso, name, code):
    outcome = mamiso(f"compare K=4 t=2 L=2 --schemes ywcc --label 'ywcc={name}' --format latex")
    assert code in outcome.out and not outcome.err


@pytest.mark.parametrize("flags", ["", "--bare", "--wide"])
def test_what_latex_cannot_set_is_reported_once(mamiso, flags):
    labels = "--label ywcc=中文 --label F=中ư"
    outcome = mamiso(f"compare K=4 t=1..2 L=2 --schemes ywcc,npr {labels} --format latex {flags}")
    assert "(U+4E2D)(U+6587)" in outcome.out and outcome.status == 0
    [note] = outcome.err.splitlines()
    assert "cannot set" in note and [note.count(letter) for letter in "中文ư"] == [1, 1, 1]


def test_an_accent_takes_no_room():
    assert typeset_length(escaping.latex("Şąčőé" * 9)) == typeset_length("Sacoe" * 9)
