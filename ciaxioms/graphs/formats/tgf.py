"""The Trivial Graph Format: numbered nodes, a line with only #, then edges between the numbers."""

from functools import partial

from ciaxioms.graphs.formats.sketch import Format, Sketch


def is_mine(text: str) -> bool:
    filled = [line.split() for line in text.split("\n") if line.strip()]
    if filled.count(["#"]) != 1:
        return False
    nodes, edges = filled[: filled.index(["#"])], filled[filled.index(["#"]) + 1 :]
    numbers = {cells[0] for cells in nodes}
    labelled = any(cells[1:] and cells[1] not in numbers for cells in nodes)
    joined = all(len(cells) > 1 and numbers.issuperset(cells[:2]) for cells in edges)
    return labelled and joined and len(numbers) == len(nodes) and all(map(str.isdigit, numbers))


def read(sketch: Sketch, text: str, arcs: bool = False) -> None:
    labels, in_edges = {}, False
    for sketch.line, line in enumerate(text.split("\n"), start=1):
        cells = line.split(maxsplit=2 if in_edges else 1)
        if cells == ["#"]:
            in_edges = True
        elif cells and not in_edges:
            sketch.add(cells[:1])
            labels[cells[0]] = cells[-1].strip()
        elif len(cells) == 1 or not labels.keys() >= set(cells[:2]):
            sketch.fail("an edge of a TGF file needs two of the nodes above the #")
        elif cells:
            sketch.join(cells[0], cells[1], arcs)
    if not arcs:
        sketch.guess("TGF, with undirected edges", "For arrows", "tgf-arcs")
    sketch.rename(labels)


TGF = Format("tgf", "TGF", read, is_mine, (".tgf",), declares_itself=False)
TGF_ARCS = Format("tgf-arcs", "TGF, with arrows", partial(read, arcs=True))
