"""What a plot draws."""

import io
import math
import os
import pickle
import random
import re
import subprocess
import sys
import threading
import warnings
import zlib
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations

import matplotlib
import pytest
from matplotlib.backends.backend_pdf import PdfPages

from mamiso.base.notation import Math
from mamiso.compare import compare, search
from mamiso.compare.paper import figures
from mamiso.compare.tables import charts
from mamiso.formulas import InputError, load_scheme
from mamiso.render import looks, plots


def lines(figure, panel=0):
    return {line.get_label(): line for line in figure.axes[panel].get_lines()}


def drawn(figure, label, panel=0):
    return lines(figure, panel)[label].get_xydata().tolist()


def test_one_panel_a_column_wide():
    figure = compare("mn", K="4..12..4", **{"M/N": "1/4"}, L=1).plot("K", "delivery_time")
    [axes] = figure.axes
    assert drawn(figure, "MN") == [[4, 3 / 2], [8, 6 / 3], [12, 9 / 4]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("users K", "delivery time S/F")
    assert axes.get_title() == "L = 1, M/N = 1/4"
    assert figure.get_figwidth() == 3.5


def test_by_default_g_and_F_against_the_memory_ratio():
    figure = compare("mn", K=4, t=[3, 1, 2], L=1).plot()
    assert drawn(figure, "MN") == drawn(figure, "bound") == [[0.25, 2], [0.5, 3], [0.75, 4]]
    assert drawn(figure, "MN", 1) == [[0.25, 4], [0.5, 6], [0.75, 4]]
    assert [axes.get_yscale() for axes in figure.axes] == ["linear", "log"]


def test_a_quantity_as_x_and_a_line_for_each_other_value():
    figure = compare("mn", K=[4, 5], t="1..3", L=1).plot("F", "g", {"mn": "_$a$"})
    assert drawn(figure, r"_\$a\$, K = 5") == [[5, 2], [10, 3], [10, 4]]
    assert [text.get_text() for text in figure.legends[0].get_texts()] == list(lines(figure))
    assert figure.axes[0].get_title() == "L = 1, t = 1..3"
    assert len({line.get_linestyle() for line in lines(figure).values()}) == 2


def test_each_memory_ratio_has_its_line():
    figure = compare("mn", K="4..12..4", memory_ratio="1/4,1/2", L=1).plot("K", "g")
    assert drawn(figure, "MN, M/N = 1/4") == [[4, 2], [8, 3], [12, 4]]
    assert drawn(figure, "MN, M/N = 1/2") == [[4, 3], [8, 5], [12, 7]]


def test_a_line_joins_the_members_of_a_family(root):
    pg = load_scheme(root / "tests/samples/pg.toml")
    figure = compare([pg, "le"], K=30, t="1..15", L=2).plot("t", "F")
    assert drawn(figure, "pg") == [[2, 15], [6, 105], [14, 420]]
    assert [math.isnan(F) for _, F in drawn(figure, "LE")] == [t % 2 for t in range(1, 16)]


def test_a_list_of_systems_is_no_curve(root):
    figure = compare("cor2", points=root / "examples/table2.csv").plot("K", "F")
    assert drawn(figure, "Corollary 2")[:3] == [[15, 105], [21, 189], [21, 280]]
    assert lines(figure)["Corollary 2"].get_linestyle() == "None"
    assert figure.axes[0].get_title() == "various r, t and L"


def test_a_rule_is_in_the_title():
    figure = compare("cor2", Lambda="6..8", r=2, t=2, L="threshold").plot(y="F")
    assert figure.axes[0].get_title() == "r = 2, t = 2, L = threshold"
    assert drawn(figure, "Corollary 2")[:2] == [[6, 105], [7, 189]]


def test_values_past_a_float_are_drawn_by_their_exponent():
    figure = compare("mn", K=[2000, 4000], t="K/2", L=1).plot("K", "F")
    expected = [math.log10(math.comb(K, K // 2)) for K in (2000, 4000)]
    assert [y for _, y in drawn(figure, "MN")] == pytest.approx(expected)


def test_memory_sharing_runs_from_0_to_1():
    figure = compare("npr", K=8, t="2..3", L=2).plot("M/N", "delivery_time")
    assert drawn(figure, "NPR, with memory sharing") == [[0, 4], [0.25, 1.5], [0.375, 1], [1, 0]]
    [[panel]] = charts.of_sweep(compare("npr", K=4, t=1, L=2), "M/N", "delivery_time")
    assert panel.curves[0].envelope == [(0, 2), (Fraction(1, 4), 1), (1, 0)]
    # Antennas to spare send no faster than one file's length.
    [[panel]] = charts.of_sweep(compare("thm1", Lambda=3, r=1, t=1, L=9), "M/N", "delivery_time")
    assert panel.curves[0].envelope[0] == (0, 1)


@pytest.mark.parametrize("words", ["K=6 t=1..3 L=t", "K=6..9 t=2 L=2"])
def test_memory_is_not_shared_between_different_systems(mamiso, tmp_path, words):
    outcome = mamiso(f"compare {words} --schemes npr --plot p.svg --x M/N --y delivery_time")
    assert "Memory sharing is not drawn" in outcome.err
    assert "memory sharing" not in (tmp_path / "p.svg").read_text("utf-8")


def test_the_envelope_is_the_best_of_all_mixtures():
    draw = random.Random(2)
    for _ in range(60):
        points = [(Fraction(draw.randrange(8)), Fraction(draw.randrange(8))) for _ in range(7)]

        def least(x, among):
            mixed = [
                y0 + (y1 - y0) * (x - x0) / (x1 - x0)
                for (x0, y0), (x1, y1) in combinations(sorted(among), 2)
                if x0 < x < x1
            ]
            return min([*mixed, *(y for at, y in among if at == x)])

        corners = charts.lower_envelope(points)
        assert all(least(x, corners) == least(x, points) for x, _ in points)
        assert all(least(x, points) == y for x, y in corners)


def test_a_scheme_keeps_its_look(root):
    def look(figure, label):
        return lines(figure)[label].get_color(), lines(figure)[label].get_marker()

    mine = load_scheme(root / "examples/mine.toml")
    one = compare([mine, "wcc", "ywcc"], K=12, t="2..4", L=2).plot(y="g")
    other = compare(["ywcc", mine], K=12, t="2..4", L=2).plot(y="F")
    front, paper = search(K=10, L=2).plot(), plots.figure([[figures.figure(3).panel]])
    assert len({look(figure, "YWCC") for figure in (one, other, front, paper)}) == 1
    assert look(one, "mine")[1] == look(other, "mine")[1] != look(one, "WCC")[1]
    every = looks.of_schemes(
        dict.fromkeys(compare("all", K=4, t=1, L=1).names, False)
        | dict.fromkeys("abcdefghij", True)
    )
    assert len({each[:2] for each in every.values()}) == len(every)


def test_a_front_has_F_across_and_g_up():
    found = search(K=36, L="..4", F="..100", **{"M/N": "..1/2"})
    assert drawn(found.plot(), "front") == [[9, 8], [36, 8], [36, 12], [84, 12], [84, 16]]


def test_the_papers_figures_draw_its_values():
    figure = plots.figure([[figures.figure(2).panel]])
    assert list(lines(figure)) == ["Theorem 1", "Corollary 1", "YWCC", "NPR", "WCC"]
    assert drawn(figure, "Corollary 1")[2] == [7 / 12, math.comb(9, 3)]


def test_mathematics_in_labels():
    labels = [Math("Λ", r"\Lambda"), " $"], Math("plain", r"\nonsense{")
    [axes] = plots.figure([[charts.Panel("", *labels, [charts.Curve("c", [(1, 2)])])]]).axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == (r"$\Lambda$ \$", "plain")


def test_too_many_lines_are_refused():
    with pytest.raises(InputError, match="each value of L: at most 8"):
        compare("npr", K=40, t="1..12", L="1..9").plot(y="g")


def test_a_users_settings_neither_count_nor_change():
    rows = charts.of_sweep(compare("mn", K=4, t="1..2", L=1), y="F")
    usual = plots.draw(rows, "svg")
    with matplotlib.rc_context({"font.family": "cmr10", "text.parse_math": False, "font.size": 20}):
        with ThreadPoolExecutor(3) as threads:
            assert set(threads.map(plots.draw, [rows] * 3, ["svg"] * 3)) == {usual}
        assert matplotlib.rcParams["font.size"] == 20
    assert pickle.loads(pickle.dumps(plots.figure(rows)))._repr_png_().startswith(b"\x89PNG")


def test_drawing_in_a_thread_leaves_the_callers_settings_alone(monkeypatch):
    is_drawing, may_go_on = threading.Event(), threading.Event()

    def held_up(*arguments, draw=plots._draw):
        is_drawing.set()
        assert may_go_on.wait(60)
        return draw(*arguments)

    monkeypatch.setattr(plots, "_draw", held_up)
    with matplotlib.rc_context({"font.size": 20}), ThreadPoolExecutor(1) as thread:
        filters = list(warnings.filters)
        job = thread.submit(compare("mn", K=4, t="1..2", L=1).plot, y="F")
        assert is_drawing.wait(60)
        meanwhile = matplotlib.rcParams["font.size"], list(warnings.filters)
        matplotlib.rcParams["lines.linewidth"] = 7
        may_go_on.set()
        assert job.result().axes[0].title.get_fontsize() == 8
        assert meanwhile == (20, filters) and matplotlib.rcParams["lines.linewidth"] == 7


@pytest.mark.parametrize("kind", ["pdf", "png", "svg"])
def test_savefig_writes_what_the_command_does(mamiso, monkeypatch, tmp_path, kind):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    mamiso(f"compare K=4 t=1..2 L=1 --schemes mn --y F --plot command.{kind}")
    with matplotlib.rc_context({"savefig.bbox": "tight", "font.family": "serif"}):
        compare("mn", K=4, t="1..2", L=1).plot(y="F").savefig(f"~/library.{kind}")
    written = (tmp_path / f"library.{kind}").read_bytes()
    assert written == (tmp_path / f"command.{kind}").read_bytes()
    assert kind != "pdf" or (b"/CIDFontType2" in written and b"/Type3" not in written)


def test_other_ways_to_save():
    figure = compare("mn", Lambda=4, r=1, t="1..2", L=1).plot(y="F")  # the title has a Λ
    before = matplotlib.rcParams.copy()
    eps, pages = io.BytesIO(), io.BytesIO()
    figure.savefig(io.BytesIO(), format="jpg", dpi=30)
    figure.savefig(eps, format="eps")
    assert b"/FontType 42" in eps.getvalue()
    # Before 3.10, matplotlib writes a Type 3 fallback for old printers into each TrueType font.
    assert b"/FontType 3" not in eps.getvalue() or matplotlib.__version_info__ < (3, 10)
    assert dict.items(matplotlib.rcParams) == dict.items(before)
    with PdfPages(pages) as book:
        book.savefig(figure)
    # Text for a Type 3 font has a byte for each letter, and for TrueType two.
    streams = re.findall(rb"stream\n(x.*?)endstream", pages.getvalue(), re.S)
    assert b"/Type3" in pages.getvalue() and b"(M" in b"".join(map(zlib.decompress, streams))


# The lowest matplotlib calls pyparsing by deprecated names.
@pytest.mark.filterwarnings("error", "ignore:'.*' (argument is )?deprecated")
def test_what_the_font_lacks_is_reported(mamiso):
    line = "compare K=4 t=1..2 L=1 --schemes mn --plot p.pdf"
    assert mamiso(f"{line} --label mn=Şahinłő").err == "Wrote p.pdf\n"
    assert "font lacks '中文字'," in mamiso(f"{line} --label mn=中文 --label F=中文字").err
    with pytest.warns(UserWarning, match="font lacks '中文'"):
        figure = compare("mn", K=4, t="1..2", L=1).plot(y="F", labels={"mn": "Li 中文"})
    assert figure.legends[0].get_texts()[0].get_text() == "Li □□"


def test_a_panels_note_is_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="Memory sharing is not drawn") as caught:
        compare("npr", K=6, t="1..3", L="t").plot("M/N", "delivery_time")
    assert [warning.filename for warning in caught] == [__file__]


def test_a_backend_that_is_not_installed(tmp_path):
    line = [sys.executable, "-m", "mamiso", "figure", "7", "--out", tmp_path]
    subprocess.run(line, env=os.environ | {"MPLBACKEND": "absent"}, check=True)
    assert (tmp_path / "figure7.pdf").read_bytes().startswith(b"%PDF")


def marked(points, **curve):
    panel = charts.Panel("", "x", "y", [charts.Curve("c", points, **curve)], log_y=True)
    chosen = lines(plots.figure([[panel]]))["c"].get_markevery()
    return set(range(len(points)) if chosen is None else chosen)


@pytest.mark.parametrize("period", [2, 3, 4, 7])
@pytest.mark.parametrize("odd", [1, 10**20, None, 0])
def test_markers_show_every_turn_and_every_end_of_a_curve(period, odd):
    points = [(x, odd if x % period == 1 else 10**10 + x) for x in range(100)]
    turns = {x for x in range(1, 100) if x % period == 1}
    assert marked(points) >= (turns if odd else {x - 1 for x in turns}) | {0, 99}


def test_markers_are_thinned_only_on_a_line_through_the_points():
    points = [(x, x + 1) for x in range(400)]
    assert len(marked(points)) <= 41
    assert len(marked(points, envelope=[points[0], points[-1]])) == 400
