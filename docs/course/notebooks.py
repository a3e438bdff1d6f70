"""Make each lesson's notebook from its page. Run it with ``make notebooks``."""

import doctest
import json
import re
from pathlib import Path

FOLDER = Path(__file__).parent
BLOCK = re.compile(r"^```(\w+)(?: (\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SETUP = """import os
import tempfile

os.chdir(tempfile.mkdtemp())  # the lesson writes some files
%load_ext ciaxioms.cli"""


def sources(kind, file_name, body):
    """The code cells that one block of a page becomes."""
    if file_name:
        return [f"%%writefile {file_name}\n{body}"]
    if kind == "pycon":
        # A notebook shows only a cell's last value, so each output ends a cell.
        examples = doctest.DocTestParser().get_examples(body)
        return "".join(each.source + "\0" * bool(each.want) for each in examples).split("\0")
    return [f"%{line}" for line in re.findall(r"(?m)^(?:\$ )?(ciaxioms .*)", body)]


def notebook(page):
    text = re.sub(r"\]\((\d-\w+)\.md\)", r"](\1.ipynb)", page.read_text(encoding="utf-8"))
    title, _, text = text.partition("\n")
    cells, start = [("markdown", title), ("code", SETUP)], 0
    for block in BLOCK.finditer(text):
        if code := sources(*block.groups()):
            cells += [("markdown", text[start : block.start()]), *(("code", each) for each in code)]
            start = block.end()
    cells.append(("markdown", text[start:]))
    content = {
        "nbformat": 4,
        "nbformat_minor": 4,
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
        "cells": [
            {"cell_type": kind, "metadata": {}, "source": source.strip()}
            | ({"outputs": [], "execution_count": None} if kind == "code" else {})
            for kind, source in cells
            if source.strip()
        ],
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for page in FOLDER.glob("*.md"):
        page.with_suffix(".ipynb").write_text(notebook(page), encoding="utf-8")
