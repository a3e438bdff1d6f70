"""What the models that are graphs share: a picture."""

from abc import abstractmethod
from typing import TYPE_CHECKING

from ciaxioms.escaping import dot_string
from ciaxioms.semantics.protocol import Model
from ciaxioms.statements import Statement

if TYPE_CHECKING:
    import networkx as nx


class DrawnModel(Model):
    @property
    @abstractmethod
    def graph(self) -> "nx.Graph[str]": ...

    def dot_lines(self, prefix: str) -> list[str]:
        nodes = {name: f"{prefix}v{place}" for place, name in enumerate(self.variables)}
        lines = [f"{node} [label={dot_string(name)}];" for name, node in nodes.items()]
        head = " [dir=forward]" * self.graph.is_directed()
        return lines + [f"{nodes[x]} -- {nodes[y]}{head};" for x, y in self.graph.edges]

    def to_html(self, query: Statement | None = None) -> str:
        from ciaxioms.rendering.pictures import MOST_SHOWN, draw

        return (
            draw(self.graph, query).to_html()
            if len(self.variables) <= MOST_SHOWN
            else super().to_html()
        )

    def _repr_svg_(self) -> str:
        from ciaxioms.rendering.graphs import picture

        return picture(self.graph, "svg").decode()
