"""The explorer in real headless Chromium. Run with ``make test-browser``."""

from itertools import combinations

import networkx as nx
import pytest
from playwright.sync_api import expect

import ciaxioms as ci

GRAPH = ci.random_network(8, 3)
PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}


@pytest.fixture
def visit(open_page, tmp_path):
    def explore(source, fragment="", algorithm="gsimn", driver=None, **context):
        ci.explore(source, tmp_path / "page.html", algorithm, driver=driver)
        return open_page(tmp_path / "page.html", fragment, **{"viewport": PROJECTOR, **context})

    return explore


def position(page):
    return int(page.locator("#slider").input_value())


def test_every_step_shows_the_traces_query(visit):
    page, queries = visit(GRAPH, "#step=1"), ci.learn(GRAPH).trace.queries
    for query in queries:
        (x, y, _), inferred = query.triplet, query.log_p is None
        assert page.locator("#statement bdi").all_inner_texts() == list(
            map(str, (x, y, *query.triplet.given))
        )
        assert page.locator("path.current.independent").count() == query.independent
        assert page.locator("text.current").text_content().startswith("(") == inferred
        if query.source == "inferred":
            assert page.locator("path.premise").count() == len(set(query.premises) - {query.fact})
        page.keyboard.press("ArrowRight")
    assert position(page) == len(queries)
    totals = [str(ci.learn(GRAPH, name).tests) for name in ("gsmn", "gsimn", "gsimn-fch")]
    assert page.locator("#counts dd").all_inner_texts() == totals


def test_the_missed_tests_are_those_that_the_closure_saves(visit):
    page, visited = visit(GRAPH), set()
    for _ in range(10):
        page.keyboard.press("m")
        visited.add(position(page))
        expect(page.locator("#how")).to_contain_text("tested, although it follows")
        expect(page.locator("#proof")).to_contain_text("Intersection (contrapositive)")
    assert len(visited) == ci.learn(GRAPH).tests - ci.learn(GRAPH, "gsimn-fch").tests > 0


def test_the_queues_and_the_blanket_follow_the_run(visit):
    page = visit(nx.path_graph("abcd"))
    shown = [
        page.locator(f"#{part} span").all_inner_texts()
        for part in ("blanket", "grow-order", "examination-order")
    ]
    assert shown == [["b"], ["c", "d"], ["b", "c", "d"]]
    page.keyboard.press("v")
    expect(page.locator("#where")).to_have_text("Growing the blanket of b")
    assert page.locator("path.learned").count() == 1


def test_links_slider_buttons_and_keys(visit):
    page = visit(GRAPH, "#step=40")
    assert position(page) == 40
    page.locator("#slider").fill("50")
    page.keyboard.press("ArrowRight")
    page.locator("#forward").click()
    assert page.url.endswith("#step=52")
    page.keyboard.press("Shift+I")
    assert position(page) < 52
    expect(page.locator("#how")).to_contain_text("inferred by")
    page.evaluate("location.hash = '#step=3'")
    expect(page.locator("#where")).to_contain_text("no conditioning set")


def test_the_theme_follows_the_system_and_can_be_switched(visit):
    page = visit(GRAPH, color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 22, 28)")
    page.keyboard.press("t")
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_names_stay_text(visit):
    names = [
        "</script><script>window.ran=1</script>",
        "<img src=x onerror='window.ran=1'>",
        "<!--",
        "/* data */",
    ]
    page = visit(nx.cycle_graph(names))
    for key in ("i", "End"):
        page.keyboard.press(key)
        assert page.evaluate("window.ran") is None
    assert page.locator(".node title").all_text_contents() == names


@pytest.mark.parametrize("algorithm", ["gsmn-no-propagation", "gsimn-plus", "gsimn-complete"])
def test_a_table_and_other_learners(visit, algorithm):
    table = ci.sample(GRAPH, 500)
    page = visit(table, "#step=1", algorithm)
    expect(page.locator("#how")).to_contain_text("chi2, p")
    page.keyboard.press("End")
    assert page.locator("#counts dd").nth(1).inner_text() == str(ci.learn(table).tests)


@pytest.mark.parametrize("viewport", [PROJECTOR, PHONE])
def test_thirty_variables_fit_without_overlap(visit, viewport):
    page = visit(ci.random_network(30, 4), viewport=viewport)
    page.keyboard.press("m")
    boxes = [node.bounding_box() for node in page.locator(".node rect").all()]
    assert len(boxes) == 30
    assert all(box["x"] >= 0 and box["x"] + box["width"] <= viewport["width"] for box in boxes)
    assert min(box["height"] for box in boxes) >= 16
    for a, b in combinations(boxes, 2):
        assert (
            abs(a["x"] - b["x"]) > min(a["width"], b["width"]) - 3
            or abs(a["y"] - b["y"]) > a["height"] - 3
        )
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    expect(page.locator("#next-missed")).to_be_in_viewport(ratio=1)


def test_pc_is_stepped_through_to_its_arrows(visit):
    graph = ci.random_network(6, 2, 1, directed=True)
    page, result = visit(graph, algorithm="pc-plus"), ci.learn(graph, "pc-plus")
    page.keyboard.press("i")
    expect(page.locator("#how")).to_contain_text("inferred by the walk rules")
    expect(page.locator("#where")).to_contain_text("Level 1")
    assert page.locator("path.premise").count() >= 2
    page.keyboard.press("End")
    assert page.locator("path.learned").count() == len(result.edges)
    assert page.locator("polygon.head").count() == len(result.arrows) > 0
    assert page.locator("#counts dd").nth(1).inner_text() == str(result.tests)


def test_on_alarm_names_fit_their_boxes_and_edges_pass_under_none(visit):
    page = visit(ci.BayesianNetwork("alarm").sample(2000), algorithm="pc")
    page.keyboard.press("End")
    overflowing, hidden = page.evaluate(
        """() => {
          const nodes = [...document.querySelectorAll(".node")];
          const boxes = nodes.map((node) => node.querySelector("rect"));
          const under = (path) => boxes.filter((box) => Array.from({ length: 101 }).some(
            (_, k) => box.isPointInFill(path.getPointAtLength(path.getTotalLength() * k / 100))));
          return [
            nodes.filter((node, k) => node.lastChild.getBBox().width > boxes[k].getBBox().width),
            [...document.querySelectorAll("path.learned")].filter((path) => under(path).length > 2),
          ].map((found) => found.length);
        }"""
    )
    assert (overflowing, hidden) == (0, 0)


def test_the_stack_and_the_reason_for_each_test(visit):
    graph = nx.empty_graph("ABCDE")
    graph.add_edges_from(["AC", "AE", "BC", "BD"])
    trace = ci.learn(graph).trace
    linked = next(
        k for k, step in enumerate(trace) if step.statement == ci.Statement("E", "C", ["A", "B"])
    )
    page = visit(graph, f"#step={linked + 1}")
    assert page.locator("#stack li").all_text_contents() == ["CD", "B"]
    expect(page.locator("#why")).to_contain_text("differ only in the edge E – C")
    page.check("#witness")
    assert page.locator("#graph .learned").count() == 5
    page.keyboard.press("Home")
    for step in trace:
        is_explained = bool(page.locator("#why").text_content())
        assert is_explained == (step.source == "tested" and step.phase != "marginal")
        page.keyboard.press("ArrowRight")


def test_a_users_driver_shows_the_tests_that_follow(visit):
    def driver(oracle, variables):
        for query in (("a", "c"), ("a", "b"), ("a", "c", ["b"]), ("a", "c")):
            oracle(*query)

    page = visit(nx.DiGraph({"a": ["c"], "b": []}), driver=driver)
    assert position(page) == 1
    page.keyboard.press("m")
    assert position(page) == 3
    expect(page.locator("#reasoning-title")).to_have_text("It follows from")
    assert page.locator("#proof > *").count() == 2
    assert page.locator("#counts dd").all_inner_texts() == ["3", "2"]


def test_a_large_run_of_pc_shows_the_part_that_the_step_concerns(visit):
    page = visit(nx.path_graph(20, nx.DiGraph), "#step=450", "pc")
    concerned = page.evaluate("steps[position].fact.slice(0, 3).flat().map((v) => names[v])")
    assert sorted(page.locator("#graph .node text").all_text_contents()) == sorted(concerned)
    page.get_by_label(f"all variables ({20 - len(concerned)} are not shown)").check()
    expect(page.locator("#graph .node")).to_have_count(20)
