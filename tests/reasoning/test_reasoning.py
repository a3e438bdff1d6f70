import json
from functools import cache
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.graphs.graph import Graph
from ciaxioms.semantics.classes import axiom_lists as clauses
from ciaxioms.semantics.classes.pearl import GraphModel
from ciaxioms.statements.elementary import subsets
from tests.helpers import SYSTEMS, cases, names, problems

CASES = cases("entailment")
STUDENY = ["A _||_ B | C, D", "C _||_ D | A", "C _||_ D | B", "A _||_ B"]


def chain(size):
    variables = [f"X{number}" for number in range(1, size + 1)]
    return [
        ci.Statement(variables[i], variables[: i - 1], variables[i - 1]) for i in range(2, size)
    ]


def assert_evidence(answer, facts):
    """Replay the proof from its JSON, or check the models."""
    if answer.verdict == "not-derived":
        return
    if answer.verdict == "undetermined":
        assert [model.holds(answer.query) for model in answer.models] == [True, False]
        assert all(model.holds(fact) for model in answer.models for fact in facts)
        return
    proof = ci.Proof.from_dict(json.loads(json.dumps(answer.to_dict()))["proof"])
    shown = {"proved": answer.query, "refuted": answer.query.negated(), "contradictory": None}
    assert ci.check_proof(proof, facts) == shown[answer.verdict]
    assert all(facts.facts[line - 1] == fact for line, fact in answer.facts.items())


@pytest.mark.parametrize("engine", ["complete", "asp", "saturation"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["axioms"])
def test_verdicts_match_an_independent_implementation(case, engine):
    def knowing(facts):
        return ci.KnowledgeBase(facts, case["axioms"], variables=case["variables"])

    facts = knowing(case["facts"])
    answer = facts.prove(case["query"], engine)
    assert answer.verdict == case["complete" if engine == "complete" else "forward"]
    assert_evidence(answer, facts)
    # A direct derivation is minimal for forward chaining; other evidence is for any reasoning.
    weakest = "asp" if engine == "complete" and case["forward"] == answer.verdict else engine
    needed = list(answer.facts.values())
    for fewer in combinations(needed, len(needed) - 1) if needed else ():
        assert knowing(fewer).prove(case["query"], weakest).verdict != answer.verdict


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["axioms"])
def test_closures_match_and_their_summaries_generate_them(case):
    facts = ci.KnowledgeBase(case["facts"], case["axioms"], variables=case["variables"])
    if "closure" not in case:
        with pytest.raises(ci.ContradictoryFacts) as clash:
            facts.closure(cross_check=True)
        assert ci.check_proof(clash.value.answer.proof, facts) is None
        return
    closure = facts.closure(cross_check=True)
    assert closure.counts == facts.closure("saturation").counts == case["closure"]
    assert len(closure.summary) <= len(facts)
    for text in (closure.to_text(), closure.to_text(everything=True)):
        assert list(ci.KnowledgeBase(text, case["axioms"]).closure()) == list(closure)


@pytest.mark.parametrize(
    ("axioms", "counts"),
    [
        ("semigraphoid", [22, 26_424]),
        ("graphoid", [18, 6_482]),
        ("compositional-graphoid", [14, 2_084]),
        ("gaussoid", [11, 679]),
        ("pearl", [8, 64]),
        ("structural", [22, 22_108]),
    ],
)
def test_the_published_model_counts(axioms, counts):
    assert [ci.count_models(axioms, size) for size in (1, 2, 3, 4)] == [1, 2, *counts]


@cache
def every_graph(size):
    pairs = list(combinations(names(size), 2))
    return [
        GraphModel(Graph(names(size), [pair for k, pair in enumerate(pairs) if chosen >> k & 1]))
        for chosen in subsets((1 << len(pairs)) - 1)
    ]


@settings(max_examples=300)
@given(problems(largest=5))
def test_complete_verdicts_equal_trying_every_graph(problem):
    size, statements, query = problem
    fitting = [graph for graph in every_graph(size) if all(map(graph.holds, statements))]
    outcomes = frozenset(graph.holds(query) for graph in fitting)
    verdicts = {(): "contradictory", (True,): "proved", (False,): "refuted"}
    facts = ci.KnowledgeBase(statements, variables=names(size))
    answer = facts.prove(query)
    assert answer.verdict == verdicts.get(tuple(outcomes), "undetermined")
    assert_evidence(answer, facts)
    assert bool(facts.check()) == bool(fitting)


@pytest.mark.parametrize("axioms", [*SYSTEMS, "structural"])
@settings(max_examples=25)
@given(problems(largest=5))
def test_statements_on_sets_get_valid_evidence_from_every_engine(axioms, problem):
    size, statements, query = problem
    facts = ci.KnowledgeBase(statements, axioms, variables=names(size))
    complete = facts.prove(query)
    assert_evidence(complete, facts)
    if axioms != "structural":
        forward = facts.prove(query, "asp")
        assert_evidence(forward, facts)
        assert forward.verdict == facts.prove(query, "saturation").verdict
        assert forward.verdict in (complete.verdict, "not-derived") or not facts.check()


@given(problems(largest=5), st.sampled_from(SYSTEMS[1:4]))
def test_the_least_model_decides_as_the_search_does(problem, axioms):
    size, statements, query = problem
    facts = ci.KnowledgeBase(statements, axioms, variables=names(size))
    searched = facts.prove(query).verdict
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clauses, "_GROUNDED_UP_TO", 0)
        assert facts.prove(query).verdict == searched


def test_the_closure_that_pgmpy_gets_wrong():
    closure = ci.KnowledgeBase(["A _||_ B, C | D", "B _||_ C"], "semigraphoid").closure()
    assert sorted(map(str, closure.independent)) == [
        "A _||_ B | C, D",
        "A _||_ B | D",
        "A _||_ C | B, D",
        "A _||_ C | D",
        "B _||_ C",
    ]
    assert "A _||_ B" not in closure
    assert "A _||_ C, B | D" in closure


def test_only_imsets_prove_studenys_rule():
    query = "C _||_ D | A, B"
    structural = ci.KnowledgeBase(STUDENY, "structural")
    answer = structural.prove(query)
    assert (answer.verdict, answer.proof.steps[-1].rule) == ("proved", "imset")
    assert_evidence(answer, structural)
    assert ci.KnowledgeBase(STUDENY, "semigraphoid").prove(query).verdict == "undetermined"
    assert structural.closure().counts == {"independent": 8, "dependent": 0}

    denying = ci.KnowledgeBase([*STUDENY[:3], f"not {query}"], "structural")
    assert denying.prove(STUDENY[3]).verdict == "refuted"
    denying.add(STUDENY[3])
    assert list(denying.check().facts) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("axioms", SYSTEMS)
@pytest.mark.parametrize(("fact", "query"), [("B", "C | B"), ("C", "B | C"), ("B | C", "C")])
def test_a_dependence_between_sets_is_a_disjunction(axioms, fact, query):
    facts = ci.KnowledgeBase(["not A _||_ B, C"], axioms)
    assert facts.prove("A _||_ B").verdict == "undetermined"
    facts.add(f"A _||_ {fact}")
    assert facts.prove(f"A _||_ {query}", "asp").verdict == "refuted"


@pytest.mark.parametrize(("axioms", "size"), [("semigraphoid", 16), ("pearl", 16), ("pearl", 40)])
def test_a_long_chain_has_a_short_derivation(axioms, size):
    facts = ci.KnowledgeBase(chain(size), axioms)
    answer = facts.prove(f"X1 _||_ X{size} | X{size - 6}")
    assert_evidence(answer, facts)
    assert len(answer.facts) == 6
    assert len(answer.proof.steps) < 60


def test_the_summary_of_a_chain_is_its_cuts():
    summary = ci.KnowledgeBase(chain(5), "semigraphoid").closure().summary
    assert list(map(str, summary)) == [
        "X1 _||_ X3, X4, X5 | X2",
        "X1, X2 _||_ X4, X5 | X3",
        "X1, X2, X3 _||_ X5 | X4",
    ]


def test_complete_closure_goes_beyond_forward_chaining():
    facts = ci.KnowledgeBase(["B _||_ D | A", "A _||_ C | B, D", "B _||_ D | C"])
    assert "B _||_ D" in facts.closure("complete")
    assert set(facts.closure("complete")) > set(facts.closure())


@settings(max_examples=25)
@given(problems(largest=5))
def test_covariances_have_the_facts_as_vanishing_partial_correlations(problem):
    size, statements, query = problem
    answer = ci.KnowledgeBase(statements, variables=names(size)).prove(query)
    for matrix, side in zip(answer.covariances(), (query, query.negated()), strict=False):
        assert matrix.is_positive_definite
        for statement in [*statements, side]:
            rows = [names(size).index(name) for name in statement.variables]
            precision, left = matrix.extract(rows, rows).inv(), len(statement.left)
            block = precision[:left, left : left + len(statement.right)]
            assert block.is_zero_matrix == statement.independent


def test_equivalence_and_redundancy_depend_on_the_axioms():
    pairwise = ["A _||_ B", "A _||_ C"]
    assert ci.KnowledgeBase(pairwise, "gaussoid").equivalent("A _||_ B, C")
    assert not ci.KnowledgeBase(pairwise, "semigraphoid").equivalent(["A _||_ B, C"])
    assert not ci.KnowledgeBase(pairwise).equivalent([*pairwise, "A _||_ Z"])
    facts = ci.KnowledgeBase([*pairwise, "B _||_ A", "A _||_ B | C"])
    assert list(map(str, facts.reduced())) == pairwise
    assert len(ci.KnowledgeBase(facts, "semigraphoid").reduced()) == 2
    assert len(facts) == 4


def test_pgmpy_objects_go_in_and_come_out():
    from pgmpy.independencies import IndependenceAssertion, Independencies

    theirs = Independencies(["A", ["B", "C"], "D"], ["B", "C"])
    facts = ci.KnowledgeBase(theirs, "semigraphoid")
    assert facts.to_pgmpy() == theirs
    assert facts.facts == ci.KnowledgeBase(str(theirs)).facts
    assert facts.prove(IndependenceAssertion("A", "B", "D"))
    assert len(facts.closure().to_pgmpy().get_assertions()) == 5
    with pytest.raises(ci.InputError, match="cannot hold a dependence"):
        ci.KnowledgeBase("not A _||_ B").to_pgmpy()


def test_switching_an_axiom_off_changes_the_verdict():
    facts = ["A _||_ B | C", "not B _||_ D | C"]
    weaker = ci.KnowledgeBase(facts, without="transitivity")
    assert weaker.prove("A _||_ D | C").verdict == "undetermined"
    with pytest.raises(ci.InputError, match="uses an axiom whole"):
        ci.KnowledgeBase(facts, without="i-transitivity").prove("A _||_ D | C")


@pytest.mark.parametrize(
    ("axioms", "size", "engine", "message"),
    [
        ("pearl", 15, "asp", "engine='saturation'"),
        ("gaussoid", 13, "complete", "limit of 12"),
        ("semigraphoid", 25, "complete", "limit of 24"),
        ("structural", 11, "complete", "limit of 10"),
    ],
)
def test_sizes_past_a_limit_are_refused(axioms, size, engine, message):
    with pytest.raises(ci.LimitError, match=message):
        ci.KnowledgeBase(chain(size), axioms).prove("X1 _||_ X2", engine)
