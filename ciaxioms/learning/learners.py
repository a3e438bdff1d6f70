"""The named learners. Each is one record: a driver, which chooses the queries, and an engine."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.engines.complete import CompleteEngine
from ciaxioms.engines.engine import Engine
from ciaxioms.engines.lemma import PlusEngine
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.engines.walks import WalkEngine
from ciaxioms.learning.adaptive import Adaptive
from ciaxioms.learning.driver import Driver
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.pc import PC
from ciaxioms.semantics.directed import MOST_VARIABLES as MOST_IN_A_DAG


class Setup(NamedTuple):
    """What an engine is made from."""

    names: Sequence[str]
    without: Sequence[str]
    budget: int
    #: For a closure: its axioms, its back end, and whether to run the other back end too.
    system: AxiomSystem | None
    back_end: str
    cross_check: bool


class Learner(NamedTuple):
    name: str
    driver: type[Driver]
    engine: Callable[[Setup], Engine] | None = None
    #: The rules of its engine that can be switched off, unless it keeps a closure.
    rules: tuple[str, ...] = ()
    #: The system that it keeps a closure under, and the rules of that which it leaves out.
    closes_under: str | None = None
    leaves_out: tuple[str, ...] = ()
    #: The class of models that it infers everything in.
    complete_for: str | None = None
    #: Its limit, besides that of a closure, and the learners to use past either.
    most_variables: int | None = None
    instead: str = ""
    propagates: bool = True


def _closure(setup: Setup) -> Engine:
    from ciaxioms.engines.forward import ForwardEngine

    assert setup.system is not None
    return ForwardEngine(setup.names, setup.system, setup.back_end, setup.cross_check)


def _closure_when_needed(setup: Setup) -> Engine:
    from ciaxioms.engines.lazy_forward import LazyForwardEngine

    assert setup.system is not None
    if setup.cross_check:
        return _closure(setup)
    return LazyForwardEngine(setup.names, setup.system, setup.back_end)


def _every_dag(setup: Setup) -> Engine:
    from ciaxioms.engines.directed_complete import DirectedCompleteEngine

    return DirectedCompleteEngine(setup.names, setup.budget)


_FCH = Learner(
    "gsimn-fch",
    GrowShrink,
    _closure_when_needed,
    closes_under="pearl",
    instead="gsimn-plus and gsimn-complete keep no closure and take more",
)
_RECORDS = (
    Learner("gsmn", GrowShrink),
    Learner("gsmn-no-propagation", GrowShrink, propagates=False),
    Learner(
        "gsimn", GrowShrink, lambda s: TriangleEngine(s.names, s.without), TriangleEngine.RULES
    ),
    Learner("gsimn-plus", GrowShrink, lambda s: PlusEngine(s.names, s.without), PlusEngine.RULES),
    _FCH,
    _FCH._replace(name="gsimn-fch-restricted", leaves_out=("d-intersection",)),
    Learner("gsimn-complete", GrowShrink, lambda s: CompleteEngine(s.names, s.budget)),
    Learner("adaptive", Adaptive),
    Learner("pc", PC),
    Learner(
        "pc-fch",
        PC,
        _closure,
        closes_under="gaussoid",
        instead="pc-plus and pc-complete keep no closure and take more",
    ),
    Learner("pc-plus", PC, lambda s: WalkEngine(s.names)),
    Learner(
        "pc-complete",
        PC,
        _every_dag,
        complete_for="dag",
        most_variables=MOST_IN_A_DAG,
        instead="pc-plus has no such limit",
    ),
)
LEARNERS = {learner.name: learner for learner in _RECORDS}
