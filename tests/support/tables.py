"""Short ways to write and change scenarios in tests."""

import io

import pandas as pd


def table(text):
    """CSV with `;` between rows."""
    return pd.read_csv(io.StringIO(text.replace(";", "\n")), dtype=str, keep_default_na=False)


def with_tables(scenario, **tables):
    return scenario.replace(**{name: table(text) for name, text in tables.items()})


def with_cell(scenario, name, row, column, value):
    frame = scenario[name].astype(object)
    frame.loc[row, column] = value
    return scenario.replace(**{name: frame})


def with_rows(scenario, name, text):
    return scenario.replace(**{name: pd.concat([scenario[name].astype(object), table(text)])})
