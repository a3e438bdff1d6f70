"""The named learners. Each is a driver, which chooses the queries, with a choice of engine."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ciaxioms.axioms.system import AxiomSystem, standard_spelling, switched_off
from ciaxioms.closures.back_ends import MOST_VARIABLES, require_size
from ciaxioms.engines.complete import DEFAULT_BUDGET, CompleteEngine
from ciaxioms.engines.plus import PlusEngine
from ciaxioms.engines.protocol import Engine
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.engines.walks import WalkEngine
from ciaxioms.errors import InputError, LimitError, require_choice
from ciaxioms.files import PathLike
from ciaxioms.learning.adaptive import Adaptive
from ciaxioms.learning.driver import Driver
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.orderings import PAPER, Ordering
from ciaxioms.learning.pc import PC
from ciaxioms.oracles.protocol import Oracle

#: The learners that keep a closure, with the rules that each leaves out.
CLOSURES = {"gsimn-fch": (), "gsimn-fch-restricted": ("d-intersection",), "pc-fch": ()}
_ONE_STEP = {"gsimn": TriangleEngine, "gsimn-plus": PlusEngine}
_NO_ENGINE = ("gsmn", "gsmn-no-propagation")
GROW_SHRINK = (*_NO_ENGINE, *_ONE_STEP, "gsimn-fch", "gsimn-fch-restricted", "gsimn-complete")
DIRECTED = ("pc", "pc-fch", "pc-plus", "pc-complete")
ALGORITHMS = (*GROW_SHRINK, "adaptive", *DIRECTED)
#: Rules of the driver: skip the pairs that are marginally independent, and never test one twice.
LINE_22, RECALL = "line-22", "recall"
_MOST_FOR_PC_COMPLETE = 50

#: Makes a user's own engine, given the names of the variables.
EngineFactory = Callable[[Sequence[str]], Engine]


@dataclass(frozen=True)
class Algorithm:
    """A named learner with its options, checked before any work starts."""

    name: str
    without: tuple[str, ...] = ()
    engine: str = "asp"
    cross_check: bool = False
    factory: EngineFactory | None = None
    budget: int = DEFAULT_BUDGET
    #: What ``pc-fch`` closes under, if that was chosen.
    axioms: str | None = None

    @classmethod
    def of(
        cls,
        algorithm: str | EngineFactory,
        without: str | Iterable[str] = (),
        engine: str = "asp",
        cross_check: bool = False,
        axioms: PathLike | None = None,
    ) -> "Algorithm":
        """From a factory or a name, such as ``gsimn without triangle`` or ``pc-fch graphoid``."""
        if not isinstance(engine, str):
            raise InputError("to use your own engine, pass its class as the algorithm")
        require_choice("engine", engine, MOST_VARIABLES)
        rules = (without,) if isinstance(without, str) else tuple(without)
        if callable(algorithm):
            chosen = cls(getattr(algorithm, "__name__", "custom"), rules, factory=algorithm)
        else:
            name, _, listed = str(algorithm).partition(" without ")
            if name.startswith("pc-fch "):
                name, axioms = "pc-fch", axioms or name.removeprefix("pc-fch ").strip()
            require_choice("algorithm", name, ALGORITHMS)
            rules += tuple(rule.strip() for rule in listed.split("+") if rule.strip())
            chosen = cls(name, rules, engine, cross_check)
        chosen = replace(chosen, axioms=None if axioms is None else str(axioms))
        chosen._check_options()
        return chosen

    def __str__(self) -> str:
        name = f"{self.name} {self.axioms}" if self.axioms and self.keeps_closure else self.name
        return f"{name} without {'+'.join(self.without)}" if self.without else name

    @property
    def keeps_closure(self) -> bool:
        return self.factory is None and self.name in CLOSURES

    @property
    def is_directed(self) -> bool:
        return self.factory is None and self.name in DIRECTED

    @property
    def grows_and_shrinks(self) -> bool:
        return self.factory is not None or self.name in GROW_SHRINK

    def require_size(self, size: int) -> None:
        if self.keeps_closure:
            family = self.name.partition("-")[0]
            beyond = f"{family}-plus and {family}-complete keep no closure and take more"
            require_size(size, self.engine, self.cross_check, beyond)
        if self.is_directed and self.name == "pc-complete" and size > _MOST_FOR_PC_COMPLETE:
            raise LimitError(
                f"pc-complete takes at most {_MOST_FOR_PC_COMPLETE} variables, not {size:,}; "
                "pc-plus has no such limit"
            )

    def new_run(self, oracle: Oracle, names: Sequence[str], ordering: Ordering = PAPER) -> Driver:
        engine, off = self.new_engine(names), self._rules(of_driver=True)
        if self.grows_and_shrinks:
            propagate = self.name != "gsmn-no-propagation"
            return GrowShrink(
                oracle, engine, propagate, ordering, LINE_22 not in off, RECALL not in off
            )
        if ordering != PAPER:
            raise InputError(f"{self.name} takes the variables as they come, and has no ordering")
        return PC(oracle, engine) if self.is_directed else Adaptive(oracle)

    def new_engine(self, names: Sequence[str]) -> Engine | None:
        if self.factory is not None:
            return self.factory(names)
        self.require_size(len(names))
        if self.name in _ONE_STEP:
            return _ONE_STEP[self.name](names, self._rules(of_driver=False))
        if self.name == "gsimn-complete":
            return CompleteEngine(names, self.budget)
        if self.name == "pc-complete":
            from ciaxioms.engines.directed_complete import DirectedCompleteEngine

            return DirectedCompleteEngine(names, self.budget)
        if self.keeps_closure:
            from ciaxioms.engines.forward import ForwardEngine
            from ciaxioms.engines.lazy_forward import LazyForwardEngine

            if self.is_directed or self.cross_check:
                return ForwardEngine(names, self.system(), self.engine, self.cross_check)
            return LazyForwardEngine(names, self.system(), self.engine)
        return WalkEngine(names) if self.name == "pc-plus" else None

    def system(self) -> AxiomSystem:
        """The rules of a learner that keeps a closure."""
        from ciaxioms.axioms.loading import shipped_system
        from ciaxioms.semantics.registry import model_class

        name = self.axioms or ("gaussoid" if self.is_directed else "pearl")
        system = shipped_system(name) if name == "structural" else model_class(name).system
        return system.without([*CLOSURES[self.name], *self._rules(of_driver=False)])

    def _rules(self, of_driver: bool) -> list[str]:
        names = map(standard_spelling, self.without)
        return [name for name in names if (name in (LINE_22, RECALL)) == of_driver]

    def _check_options(self) -> None:
        chooses = self.keeps_closure and self.is_directed
        if self.axioms and not chooses and (self.name, self.axioms) != ("pc-complete", "dag"):
            raise InputError(f"only pc-fch has a choice of axioms, and {self.name} has none")
        driver, rules = self._rules(of_driver=True), self._rules(of_driver=False)
        if driver and not self.grows_and_shrinks:
            raise InputError(f"{driver[0]} is a rule of GSMN* and GSIMN, and not of {self.name}")
        if RECALL in driver and self.name not in _NO_ENGINE:
            raise InputError(
                f"the engine of {self.name} remembers every result, so {RECALL} stays on"
            )
        if self.keeps_closure:
            system = self.system()
            on = {clause.axiom for clause in system.active_clauses}
            if chooses and (unsound := on & system.standard & {"strong-union", "transitivity"}):
                raise InputError(
                    f"d-separation does not obey {min(unsound)}, so pc-fch cannot use "
                    f"{self.axioms}; try gaussoid"
                )
        elif self.factory is None and self.name in _ONE_STEP:
            switched_off(rules, _ONE_STEP[self.name].RULES)
        elif rules:
            others = f" but {LINE_22}" * self.grows_and_shrinks
            raise InputError(f"{self.name} has no rules to switch off{others}")


def new_engine(
    algorithm: str,
    variables: int | Sequence[str],
    *,
    engine: str = "asp",
    without: str | Iterable[str] = (),
    cross_check: bool = False,
    axioms: PathLike | None = None,
) -> Engine:
    """The engine of a named learner, to use on its own or to build yours on.

    Args:
        algorithm: The learner's name.
        variables: Their names, or how many there are.
        engine: What computes a closure: ``asp`` or ``saturation``.
        without: Rules to switch off.
        cross_check: Compute a closure both ways, and raise an error if they differ.
        axioms: The system that ``pc-fch`` closes under.

    >>> from ciaxioms import Triplet
    >>> closure = new_engine("gsimn-fch", 3)
    >>> closure.tell(Triplet.of(0, 1, given=[2]), False)
    >>> closure.ask(Triplet.of(0, 1)).rule
    'd-strong-union'
    """
    names = [str(name) for name in (range(variables) if isinstance(variables, int) else variables)]
    made = Algorithm.of(algorithm, without, engine, cross_check, axioms).new_engine(names)
    if made is None:
        raise InputError(f"{algorithm} infers nothing, so it has no engine")
    return made
