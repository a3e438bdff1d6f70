import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.axioms.loading import load_axioms
from ciaxioms.closures import saturation
from ciaxioms.closures.asp import AspClosure
from ciaxioms.closures.back_ends import new_closure
from ciaxioms.closures.closure import support
from ciaxioms.closures.saturation import SaturationClosure
from ciaxioms.engines.set_index import SetIndex
from tests.helpers import SYSTEMS, any_facts, dep, ind, names, separated, true_facts

PEARL = load_axioms("pearl")
ENGINES = ["asp", "saturation"]


@pytest.mark.parametrize("engine", ENGINES)
@given(true_facts())
def test_every_derived_statement_is_true_in_the_graph(engine, problem):
    graph, facts = problem
    closure = new_closure(names(len(graph)), PEARL, engine)
    assert closure.add(facts) is None
    derived = set(closure.facts())
    assert derived >= set(facts)
    assert all(separated(graph, triplet) == answer for triplet, answer in derived)


@pytest.mark.parametrize("name", SYSTEMS)
@given(problem=any_facts() | true_facts().map(lambda pair: (len(pair[0]), pair[1])), data=st.data())
def test_the_closures_are_equal_for_any_facts_in_any_order(name, problem, data):
    size, facts = problem
    system = load_axioms(name)
    system = system.without(data.draw(st.lists(st.sampled_from(system.rules), max_size=1)))
    results = []
    for kind in (AspClosure, SaturationClosure):
        at_once, in_turn = kind(size, system), kind(size, system)
        shuffled = data.draw(st.permutations(facts))
        results.append(None if at_once.add(facts) else set(at_once.facts()))
        clashed = any(in_turn.add([fact]) for fact in shuffled)
        results.append(None if clashed else set(in_turn.facts()))
    assert all(result == results[0] for result in results)


@pytest.mark.parametrize("engine", ENGINES)
@given(true_facts())
def test_reasons_lead_back_to_facts_that_suffice(engine, problem):
    graph, facts = problem
    closure = new_closure(names(len(graph)), PEARL, engine)
    closure.add(facts)
    goal = random.Random(0).choice(sorted(closure.facts()))
    used = support(closure, [goal])
    again = AspClosure(len(graph), PEARL)
    again.add(used)
    assert used <= set(facts)
    assert again.holds(goal)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("rule", "facts", "conclusion"),
    [
        ("i-strong-union", [ind(0, 1)], ind(0, 1, 2)),
        ("d-strong-union", [dep(0, 1, 2)], dep(0, 1)),
        ("i-intersection", [ind(0, 1, 2), ind(0, 2, 1)], ind(0, 1)),
        ("d-intersection", [dep(0, 1), ind(0, 2, 1)], dep(0, 1, 2)),
        ("i-transitivity", [ind(0, 1), dep(1, 2)], ind(0, 2)),
        ("d-transitivity", [dep(0, 1), dep(1, 2)], dep(0, 2)),
    ],
)
def test_each_rule_is_named_and_can_be_switched_off(engine, rule, facts, conclusion):
    def answer(without):
        reasoner = ci.new_engine("gsimn-fch", 3, engine=engine, without=without)
        for fact in facts:
            reasoner.tell(*fact)
        return reasoner.ask(conclusion.triplet)

    assert answer([])[:2] == (conclusion.independent, rule)
    assert answer([rule]) is None
    assert answer([rule[2:]]) is None


@pytest.mark.parametrize(
    "options", [{"engine": "asp"}, {"engine": "saturation"}, {"cross_check": True}]
)
def test_a_contradiction_names_a_minimal_set_and_changes_nothing(options):
    engine = ci.new_engine("gsimn-fch", "ABCDE", **options)
    for fact in [ind(3, 4, 0), dep(0, 1), dep(1, 2)]:
        engine.tell(*fact)
    before = set(engine.closure.facts())
    with pytest.raises(ci.Contradiction, match=r"not A _\|\|_ B; not B _\|\|_ C; A _\|\|_ C$"):
        engine.tell(*ind(0, 2))
    assert set(engine.closure.facts()) == before
    engine.tell(*ind(0, 2, 1))
    assert engine.ask(ci.Triplet.of(0, 1, [2])).independent is False


def test_the_triangle_engine_refuses_a_direct_contradiction():
    engine = ci.new_engine("gsimn", 3)
    engine.tell(*ind(0, 1))
    with pytest.raises(ci.Contradiction):
        engine.tell(*dep(1, 0, 2))
    assert engine.ask(ci.Triplet.of(0, 1, [2])).independent


@pytest.mark.parametrize(
    ("axiom", "wrong", "message"),
    [
        ("transitivity", ["~ij|K ij|Kl"], r"only the asp engine derives .*_\|\|_"),
        ("strong-union", ["~ij|K ij|Kl", "~ij|Kl ij|K"], "only the saturation engine derives"),
    ],
)
def test_the_cross_check_catches_a_faulty_engine(monkeypatch, axiom, wrong, message):
    graph = ci.random_network(6, 2)
    assert ci.learn(graph, "gsimn-fch", cross_check=True).edges == list(graph.edges)
    monkeypatch.setitem(saturation.CLAUSES, axiom, wrong)
    monkeypatch.setattr(saturation, "_rule_tables", saturation._rule_tables.__wrapped__)
    with pytest.raises(ci.CrossCheckError, match=message):
        ci.learn(graph, "gsimn-fch", cross_check=True)


@given(st.booleans(), st.lists(st.tuples(st.booleans(), st.integers(0, 63)), max_size=40))
def test_the_set_index_agrees_with_a_scan(supersets, operations):
    index, stored = SetIndex(supersets), []
    for number, (adding, mask) in enumerate(operations):
        if adding:
            index.add(number, mask)
            stored.append((number, mask))
        else:
            expected = [
                each for each in stored if each[1] & mask == (mask if supersets else each[1])
            ]
            assert index.matching(mask) == expected


@pytest.mark.parametrize("algorithm", ["gsimn-fch", "gsimn-fch-restricted"])
@pytest.mark.parametrize("seed", range(6))
def test_closing_only_when_needed_changes_no_answer(algorithm, seed):
    graph = ci.random_network(8, 1 + seed % 3, seed)
    for source in (graph, ci.sample(graph, 200, seed=seed)):
        options = {"engine": "saturation", "ordering": "random", "seed": seed}
        lazy = ci.learn(source, algorithm, **options)
        eager = ci.learn(source, algorithm, cross_check=True, **options)
        assert [each[:4] for each in lazy.trace.queries] == [
            each[:4] for each in eager.trace.queries
        ]
