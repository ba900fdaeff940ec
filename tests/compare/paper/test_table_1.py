"""Table I."""

from mamiso.compare.paper.table_1 import table_1
from mamiso.formulas import evaluate


def test_table_1_is_the_formulas_of_evaluate():
    forms = {(row.form.scheme, row.case): row.form for row in table_1()}
    at = [(6, 2, 3), (6, 2, 2), (9, 3, 3), (9, 4, 2), (9, 3, 2), (8, 2, 2)]
    points = [dict(zip("KtL", point)) for point in at] + [{"Lambda": 9, "r": 3, "t": 2}]
    for ((scheme, _), form), point in zip(forms.items(), points, strict=True):
        result = evaluate(scheme, **point)
        for name in "gKFZS":
            value = getattr(form, name).subs(form.parts).subs(result.parameters)
            assert value == getattr(result, name)
