"""Users' text stays text."""

import csv
import io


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
