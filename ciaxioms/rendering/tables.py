"""A DataFrame as CSV."""

import pandas as pd

from ciaxioms.escaping import spreadsheet_text


def table_text(frame: pd.DataFrame) -> str:
    """Names and categories that a spreadsheet would run as formulas get a leading apostrophe."""
    safe = frame.copy(deep=False)
    for name in frame.select_dtypes("category"):
        safe[name] = frame[name].cat.rename_categories(spreadsheet_text)
    return safe.rename(columns=spreadsheet_text).to_csv(index=False, lineterminator="\n")
