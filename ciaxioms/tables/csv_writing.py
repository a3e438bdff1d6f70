"""A DataFrame as CSV that reads back as it was."""

from collections.abc import Iterator

import pandas as pd

from ciaxioms.support.escaping import spreadsheet_text
from ciaxioms.support.messages import logger, option
from ciaxioms.tables.reading.table_options import MISSING_MARKS

_CELLS_AT_ONCE = 200_000


def table_blocks(frame: pd.DataFrame) -> Iterator[str]:
    """Names and categories that a spreadsheet would run as formulas get a leading apostrophe."""
    safe = frame.copy(deep=False)
    labels: set[str] = set()
    for name in frame.select_dtypes("category"):
        safe[name] = frame[name].cat.rename_categories(spreadsheet_text)
        labels.update(frame[name].cat.categories)
    for label in sorted(labels.intersection(MISSING_MARKS)):
        logger.warning(
            "%s is a category here; to read it as one, pass %s", label, option("na", [""])
        )
    names = list(map(spreadsheet_text, frame.columns))
    # Quotes mark the header where its names could pass for data.
    plain = all(name.isidentifier() and name not in (*MISSING_MARKS, *labels) for name in names)
    yield ",".join(name if plain else '"' + name.replace('"', '""') + '"' for name in names) + "\n"
    rows = _CELLS_AT_ONCE // len(names) + 1
    for start in range(0, len(safe), rows):
        yield safe.iloc[start : start + rows].to_csv(index=False, header=False, lineterminator="\n")
