"""The named learners. Each is Algorithm 3 with a choice of engine."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ciaxioms.axioms.system import AxiomSystem, switched_off
from ciaxioms.closures.back_ends import MOST_VARIABLES, require_size
from ciaxioms.engines.complete import DEFAULT_BUDGET, CompleteEngine
from ciaxioms.engines.plus import PlusEngine
from ciaxioms.engines.protocol import Engine
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.errors import InputError, require_choice

#: The learners that keep a closure, with the rules that each leaves out.
CLOSURES = {"gsimn-fch": (), "gsimn-fch-restricted": ("d-intersection",)}
_ONE_STEP = {"gsimn": TriangleEngine, "gsimn-plus": PlusEngine}
ALGORITHMS = ("gsmn", "gsmn-no-propagation", *_ONE_STEP, *CLOSURES, "gsimn-complete")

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

    @classmethod
    def of(
        cls,
        algorithm: str | EngineFactory,
        without: str | Iterable[str] = (),
        engine: str = "asp",
        cross_check: bool = False,
    ) -> "Algorithm":
        """From a factory, a name, or a name such as ``gsimn-fch without transitivity``."""
        if not isinstance(engine, str):
            raise InputError("to use your own engine, pass its class as the algorithm")
        require_choice("engine", engine, MOST_VARIABLES)
        rules = (without,) if isinstance(without, str) else tuple(without)
        if callable(algorithm):
            chosen = cls(getattr(algorithm, "__name__", "custom"), rules, factory=algorithm)
        else:
            name, _, listed = str(algorithm).partition(" without ")
            require_choice("algorithm", name, ALGORITHMS)
            rules += tuple(rule.strip() for rule in listed.split("+") if rule.strip())
            chosen = cls(name, rules, engine, cross_check)
        chosen._check_rules()
        return chosen

    def __str__(self) -> str:
        return f"{self.name} without {'+'.join(self.without)}" if self.without else self.name

    @property
    def propagates(self) -> bool:
        return self.name != "gsmn-no-propagation"

    @property
    def keeps_closure(self) -> bool:
        return self.factory is None and self.name in CLOSURES

    def require_size(self, size: int) -> None:
        if self.keeps_closure:
            beyond = "gsimn-plus and gsimn-complete keep no closure and have no such limit"
            require_size(size, self.engine, self.cross_check, beyond)

    def new_engine(self, names: Sequence[str]) -> Engine | None:
        if self.factory is not None:
            return self.factory(names)
        if self.name in _ONE_STEP:
            return _ONE_STEP[self.name](names, self.without)
        if self.name == "gsimn-complete":
            return CompleteEngine(names, self.budget)
        if self.keeps_closure:
            from ciaxioms.engines.forward import ForwardEngine

            self.require_size(len(names))
            return ForwardEngine(names, self._system(), self.engine, self.cross_check)
        return None

    def _system(self) -> AxiomSystem:
        from ciaxioms.axioms.loading import load_axioms

        return load_axioms("pearl").without([*CLOSURES[self.name], *self.without])

    def _check_rules(self) -> None:
        if not self.without:
            return
        if self.keeps_closure:
            self._system()
        elif self.factory is None and self.name in _ONE_STEP:
            switched_off(self.without, _ONE_STEP[self.name].RULES)
        else:
            raise InputError(f"{self.name} has no rules to switch off")


def new_engine(
    algorithm: str,
    variables: int | Sequence[str],
    *,
    engine: str = "asp",
    without: str | Iterable[str] = (),
    cross_check: bool = False,
) -> Engine:
    """The engine of a named learner, to use on its own or to build yours on.

    >>> from ciaxioms import Triplet
    >>> closure = new_engine("gsimn-fch", 3)
    >>> closure.tell(Triplet.of(0, 1, given=[2]), False)
    >>> closure.ask(Triplet.of(0, 1)).rule
    'd-strong-union'
    """
    names = [str(name) for name in (range(variables) if isinstance(variables, int) else variables)]
    made = Algorithm.of(algorithm, without, engine, cross_check).new_engine(names)
    if made is None:
        raise InputError(f"{algorithm} infers nothing, so it has no engine")
    return made
