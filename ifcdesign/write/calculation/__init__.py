"""A member's calculation as plain data, which the page, the PDF and the terminal all draw from.

- `steps.Formulas().of(check)` gives a check as formula, values and result.
- `symbols.symbol_and_unit(name)` says how to show the name of a value.
- `diagrams` gives the section with its bars, the N-M diagram and the force envelopes.
- Inputs, the trusses of joints and the sources of load are in the results document: `inputs`, `joints`, `load_sources`.
"""
