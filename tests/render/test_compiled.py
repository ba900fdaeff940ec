"""LaTeX, compiled with IEEEtran in two columns where pdflatex is at hand."""

import doctest
import random
import re
import shlex
import shutil
import subprocess

import pytest

from mamiso.render import escaping
from mamiso.render.formats.prose import typeset


def installed(*files):
    found = shutil.which("pdflatex") and shutil.which("kpsewhich")
    return found and subprocess.run(["kpsewhich", *files], capture_output=True).returncode == 0


pytestmark = pytest.mark.skipif(
    not installed("IEEEtran.cls", "booktabs.sty"), reason="needs pdflatex and IEEEtran"
)
PREAMBLE = r"\documentclass[journal]{IEEEtran}\usepackage{booktabs,amsmath,amssymb}"


@pytest.fixture
def compiled(tmp_path):
    """Compile a document, and return what the log says has stuck out."""

    def run(source):
        (tmp_path / "paper.tex").write_text(source, "utf-8")
        line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper"]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]
        return re.findall(r"Overfull.*|.*too large.*", done.stdout)

    return run


def document(*pieces):
    return "\n".join([PREAMBLE, r"\begin{document}Text.", *pieces, r"\end{document}"])


IN_A_COLUMN = [
    "table 2",
    "eval thm1 Lambda=9 r=2 t=3 L=10 --explain",
    "eval mn K=200 t=100",
    "compare mkr(Lambda=6,r=2,t=2) mn(K=14,t=5) --columns K,M/N,g,F",
    "eval mn K=200 t=100 --full",
    "eval cor2 Lambda=6..9 r=2 t=2 L=threshold",
    "compare --points examples/table2.csv --schemes cor2,npr --columns K,M/N,L,g,F --wide",
]
ACROSS_THE_PAGE = [
    "formula --schemes mine,ywcc,partition,orthogonal,subsets --with examples/mine.toml",
    "formula --schemes cor2,cor4,wcc",
    "formula --schemes cor2,ywcc,subsets --columns K,M/N,F,delivery_time",
    "table 1",
    "table ratios",
    "table balanced",
    "compare Lambda=9 r=2 t=3 L=10 --schemes all",
    "compare Lambda=200 r=10 t=5 L=1000",
    "compare Lambda=9 r=2 t=1..3 L=2 --wide --label 'npr=$\\input{x}_&%#'",
    "search K=36 L=..4 M/N=..1/2 F=..10000",
]
OVER_PAGES = ["compare Lambda=9 r=2 t=1..7 L=2", "schemes", "eval mn K=2000 t=1000 --full"]


def test_nothing_sticks_out(mamiso, compiled):
    def fragment(line):
        outcome = mamiso(f"{line} --format latex")
        assert outcome.status == 0, outcome.err
        assert not re.search(r"\\(small|footnotesize|scriptsize|tiny|caption)", outcome.out)
        return outcome.out

    def floated(kind, line):
        return rf"\begin{{{kind}}}\caption{{A}}{fragment(line)}\end{{{kind}}}\clearpage"

    source = document(
        *(fragment(line) + floated("table", line) for line in IN_A_COLUMN),
        *(floated("table*", line) for line in ACROSS_THE_PAGE),
        r"\onecolumn",
        *map(fragment, OVER_PAGES),
    )
    assert compiled(source) == []


def test_any_sentence_compiles(compiled):
    draw = random.Random(3)
    pieces = [*"aKt2Λ′^^(()),.=−|₂³*!~_\\{}$%&#     ", "gcd", "mod", "log", "word", "√", "ℓ"]
    sentences = ("".join(draw.choices(pieces, k=draw.randint(1, 12))) for _ in range(3000))
    assert compiled(document(*(rf"x {typeset(text)}\par" for text in sentences))) == []


def test_every_latin_letter_compiles(compiled, tmp_path):
    letters = [*map(chr, range(0xA0, 0x370)), *map(chr, range(0x1E00, 0x1F00))]
    codes = [escaping.latex(letter) for letter in letters]
    text = " ".join(codes)
    assert compiled(document(rf"\raggedright {text} \textbf{{{text}}} \emph{{{text}}}")) == []
    assert "Missing character" not in (tmp_path / "paper.log").read_text("latin-1")
    lacking = [letter for letter, code in zip(letters, codes) if "(U+" in code]
    assert "".join(letter for letter in lacking if "À" <= letter <= "ž") == "ĦħĵĸĿŀŉŊŋŦŧ"


def test_your_own_paper(mamiso, compiled, root):
    page = (root / "docs/your-own-paper.md").read_text("utf-8")
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page, re.M | re.S)
    exec(doctest.script_from_examples(dict(blocks)["pycon"]), {})
    for command in (text for language, text in blocks if language == "sh"):
        outcome = mamiso(shlex.split(command.replace("\\\n", " "))[1:])
        assert outcome.status == 0, outcome.err
    assert compiled(dict(blocks)["latex"]) == []


@pytest.mark.skipif(not installed("pgfplots.sty"), reason="needs pgfplots")
def test_pgfplots_reads_a_wide_csv(mamiso, compiled):
    """With gaps, fractions and numbers of a hundred digits."""
    mamiso("compare K=400 t=100,200,400 L=1 --schemes mn --wide --out wide.csv")
    axis = r"\begin{semilogyaxis}[unbounded coords=jump, table/col sep=comma]"
    plot = rf"{axis}\addplot table[x=M/N, y=F_mn] {{wide.csv}};\end{{semilogyaxis}}"
    source = document(rf"\begin{{tikzpicture}}[scale=0.8]{plot}\end{{tikzpicture}}")
    assert (
        compiled(source.replace(r"\begin{document}", r"\usepackage{pgfplots}\begin{document}"))
        == []
    )
