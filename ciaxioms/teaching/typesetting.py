"""The parts of a problem sheet, in Markdown or in LaTeX."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import pairwise

import networkx as nx

from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.queries import GraphTest
from ciaxioms.proofs.display import proof_latex, proof_text
from ciaxioms.proofs.proof import Proof
from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import Statement
from ciaxioms.support.escaping import latex_lines, markdown_text
from ciaxioms.teaching.problems import COLUMNS


class Formula(str):
    """Text that is already in the sheet's own language."""


Piece = str | Statement


class Sheet(ABC):
    def __init__(self) -> None:
        self._blocks: list[str] = []

    def paragraph(self, *pieces: Piece) -> None:
        self._blocks.append(self._line(pieces))

    def path(self, answer: GraphTest) -> list[Piece]:
        if answer.path is None:
            return ["No path between the two is open."]
        first, *colliders = answer.explanation()
        return [
            "The path ",
            self._path(first.partition(": ")[2]),
            " is open.",
            *(f" {each}" for each in colliders),
        ]

    def text(self) -> str:
        return "\n\n".join(self._blocks) + "\n"

    def _line(self, pieces: Iterable[Piece]) -> str:
        return "".join(each if isinstance(each, Formula) else self._piece(each) for each in pieces)

    @abstractmethod
    def _piece(self, piece: Piece) -> str: ...

    @abstractmethod
    def _path(self, written: str) -> Formula: ...

    @abstractmethod
    def heading(self, words: str, top: bool = False) -> None: ...

    @abstractmethod
    def remark(self, words: str) -> None:
        """A line for whoever has the file, which is not printed."""

    @abstractmethod
    def items(self, lines: Iterable[list[Piece]]) -> None: ...

    @abstractmethod
    def facts(self, facts: Iterable[Statement]) -> None: ...

    @abstractmethod
    def proof(self, proof: Proof) -> None: ...

    @abstractmethod
    def model(self, model: Model) -> None: ...

    @abstractmethod
    def graph(self, graph: "nx.Graph[str]") -> None:
        """Its variables stand in two rows, and only those next to each other are joined."""


class Markdown(Sheet):
    def remark(self, words: str) -> None:
        self._blocks.append(f"<!-- {' '.join(words.split()).replace('>', '&gt;')} -->")

    def heading(self, words: str, top: bool = False) -> None:
        self._blocks.append(f"{'#' if top else '##'} {words}")

    def items(self, lines: Iterable[list[Piece]]) -> None:
        self._blocks.append("\n".join(f"- {self._line(line)}" for line in lines))

    def facts(self, facts: Iterable[Statement]) -> None:
        self._verbatim(*map(str, facts))

    def proof(self, proof: Proof) -> None:
        self._verbatim(proof_text(proof))

    def model(self, model: Model) -> None:
        self._verbatim(str(model))

    def graph(self, graph: "nx.Graph[str]") -> None:
        link = Graph.from_networkx(graph).symbol
        across = {"--": " --- ", "->": " --> ", "<-": " <-- ", "": "     "}
        down = {"--": "||", "->": "|v", "<-": "^|", "": "  "}
        top, bottom = list(graph)[:COLUMNS], list(graph)[COLUMNS:]
        first, last = (
            row[0] + "".join(across[link(x, y)] + y for x, y in pairwise(row))
            for row in (top, bottom)
        )
        between = zip(*(down[link(x, y)] for x, y in zip(top, bottom, strict=True)), strict=True)
        self._verbatim(first, *("     ".join(line).rstrip() for line in between), last)

    def _piece(self, piece: Piece) -> str:
        if isinstance(piece, Statement):
            return f"`{piece}`"
        return markdown_text(f"x{piece}x")[1:-1]  # which keeps the spaces at its ends

    def _path(self, written: str) -> Formula:
        return Formula(f"`{written}`")

    def _verbatim(self, *lines: str) -> None:
        self._blocks.append("\n".join(["```", *lines, "```"]))


class Latex(Sheet):
    def remark(self, words: str) -> None:
        self._blocks.append(f"% {' '.join(words.split())}")

    def heading(self, words: str, top: bool = False) -> None:
        new_page = "\\newpage\n" if top and bool(self._blocks) else ""
        self._blocks.append(f"{new_page}\\{'sub' * (not top)}section*{{{words}}}")

    def items(self, lines: Iterable[list[Piece]]) -> None:
        items = (rf"\item {self._line(line)}" for line in lines)
        self._blocks.append("\n".join([r"\begin{itemize}\itemsep0pt", *items, r"\end{itemize}"]))

    def facts(self, facts: Iterable[Statement]) -> None:
        self._blocks.append("Facts: " + r";\quad ".join(map(self._piece, facts)) + ".")

    def proof(self, proof: Proof) -> None:
        self._blocks[-1] += f"\n\\[\n{proof_latex(proof)}\n\\]"

    def model(self, model: Model) -> None:
        self._blocks[-1] += f"\n\\[\n{model.to_latex()}\n\\]"

    def graph(self, graph: "nx.Graph[str]") -> None:
        places = {name: (k % COLUMNS, -(k // COLUMNS)) for k, name in enumerate(graph)}
        nodes = (rf"\node[draw, circle] ({v}) at {place} {{${v}$}};" for v, place in places.items())
        edges = (
            rf"\draw[{'-stealth, ' * graph.is_directed()}thick] ({x}) -- ({y});"
            for x, y in graph.edges
        )
        self._blocks.append(
            "\n".join([r"\begin{tikzpicture}[scale=1.5]", *nodes, *edges, r"\end{tikzpicture}"])
        )

    def text(self) -> str:
        preamble = r"\documentclass{article} \usepackage{amsmath,tikz} \parindent=0pt \parskip=1ex"
        return "\n".join(
            [*preamble.split(), r"\begin{document}", super().text(), "\\end{document}\n"]
        )

    def _piece(self, piece: Piece) -> str:
        if isinstance(piece, Statement):
            return rf"\mbox{{${piece.to_latex()}$}}"
        plain = not set(piece) & set("\\{}$&#^_%~") and piece.isascii()
        return piece if plain else f"${' '.join(latex_lines(piece))}$ "

    def _path(self, written: str) -> Formula:
        return Formula(
            "$" + written.replace("->", r"\to").replace("<-", r"\gets").replace("--", "-") + "$"
        )
