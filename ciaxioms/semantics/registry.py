"""From the value of ``--axioms`` to a class of models."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ciaxioms.axioms.loading import SYSTEMS, load_axioms
from ciaxioms.errors import InputError, require_choice
from ciaxioms.files import PathLike
from ciaxioms.semantics.clauses import ClauseModels
from ciaxioms.semantics.directed.dags import DirectedGraphs
from ciaxioms.semantics.distributions.discrete import DiscreteDistributions
from ciaxioms.semantics.distributions.gaussian import RegularGaussians
from ciaxioms.semantics.protocol import ModelClass
from ciaxioms.semantics.structural import SupermodularFunctions
from ciaxioms.semantics.undirected.graphs import UndirectedGraphs

#: The classes that are not defined by a file of axioms.
CLASSES: dict[str, Callable[[], ModelClass]] = {
    "structural": SupermodularFunctions,
    "dag": DirectedGraphs,
    "probability": DiscreteDistributions,
    "gaussian": RegularGaussians,
}
NAMES = (*SYSTEMS, *CLASSES)


def model_class(axioms: PathLike, without: str | Iterable[str] = ()) -> ModelClass:
    """The models of a named system or of an ``.lp`` file, with some rules switched off.

    >>> type(model_class("pearl")).__name__, type(model_class("pearl", "transitivity")).__name__
    ('UndirectedGraphs', 'ClauseModels')
    """
    name = str(axioms)
    if name in CLASSES:
        if without:
            raise InputError(f"{name} is defined by its models, so it has no rules to switch off")
        return CLASSES[name]()
    if name == "all":
        raise InputError("name one system: only prove and check compare them all, with every rule")
    if not name.lower().endswith(".lp") and not Path(name).is_file():
        require_choice("axiom system", name, [*NAMES, "FILE.lp"])
    system = load_axioms(axioms).without(without)
    return (UndirectedGraphs if UndirectedGraphs.are_the_models_of(system) else ClauseModels)(
        system
    )
