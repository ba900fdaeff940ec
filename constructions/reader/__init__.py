"""Reading arrays as people have them.

One module for each syntax cuts a file into rows of cells: `latex`, `lists`, `matlab`, `stored`
(the JSON of `construct`), `delimited`, and `binary` with `matfile`. Before them, `pastes` finds the
array in a pasted session. After them, `labels` sets titles and labels aside, and `symbols` numbers
the rest.
"""
