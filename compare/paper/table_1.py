"""Table I, computed, with its corrections."""

from ...formulas import registry
from ..tables.symbolic import FormulaRow, formula_rows, written_out

CORRECTIONS = {
    "ywcc": "The paper does not bound m. Groups of m users need m ≤ L.",
    "npr": "In Z, the paper has K/β as the top of the binomial. It is K/β − 1.",
    "wcc": "The paper does not bound L. Without L ≤ t, g = 2L passes the bound t + L.",
    "pr": "The paper's F, Z and S hold only at C = t + r + 1. These are Corollary 4's at "
    "Λ′ = t + r + 1, as in Section III-B. Here Λ is the paper's C, and t counts cache nodes.",
}


SCHEMES = list(map(registry.named, CORRECTIONS))


def table_1() -> list[FormulaRow]:
    """PR's parts are short, and the paper writes them out."""
    return [written_out(x) if x.form.scheme == "pr" else x for x in formula_rows(SCHEMES, {})]
