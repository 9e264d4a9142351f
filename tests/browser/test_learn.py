"""A teacher's walk through the Learn page."""

import re

from playwright.sync_api import expect

from slscc_core.storage.folders import SAMPLES
from tests.browser.driver import choose, enter, go_to, metric, open_sample, open_tab, press, settle, visit


def story(page):
    return page.locator(".st-key-learn_story")


def chart(page):
    return page.locator(".st-key-learn_player .st-key-steady_learn-chart .js-plotly-plot:visible")


def drawn(page):
    """The node numbers in the browser's own copy of the tree, by fate."""
    front = "el => el.querySelector(el.querySelector('[data-newest]').dataset.newest + ' .js-plotly-plot')"
    box = page.locator(".st-key-steady_learn-chart").element_handle()
    page.wait_for_function(f"el => ({front})(el)?.checkVisibility({{visibilityProperty: true}})", arg=box)
    expect(chart(page)).to_have_count(1)
    traces = "el => el.data.filter(t => t.customdata?.length).map(t => [t.name, [...t.customdata]])"
    return dict(chart(page).evaluate(traces))


OVERLAPS = """el => {
    const texts = [...el.querySelectorAll('.textpoint text')];
    const boxes = texts.map(t => [t.textContent, t.getBoundingClientRect()]);
    const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return boxes.flatMap(([s, a], n) => boxes.slice(0, n).filter(([, b]) => meet(a, b)).map(([t]) => [s, t]));
}"""
COUNT_BLANK_FRAMES = """el => {
    el.blank = 0;
    (function look() {
        el.blank += ![...el.querySelectorAll('.js-plotly-plot')].some(
            plot => plot.querySelector('.trace') && plot.checkVisibility({visibilityProperty: true}));
        if (el.isConnected) requestAnimationFrame(look);
    })();
}"""


def open_lesson(page, server):
    visit(page, server.url + "/learn")
    expect(story(page)).to_contain_text("is optimal")  # the planner's sample has a tree too
    press(page, "Open the teaching sample")
    expect(story(page)).to_contain_text("3,669 is optimal")


def test_step_play_and_inspect(page, server):
    open_lesson(page, server)
    assert sum(map(len, drawn(page).values())) == 37
    assert chart(page).evaluate(OVERLAPS) == []
    press(page, "Start")
    expect(story(page)).to_contain_text("LP relaxation")
    assert drawn(page) == {"Still open": [0]}
    steady = page.locator(".st-key-steady_learn-chart")
    steady.evaluate(COUNT_BLANK_FRAMES)
    press(page, "Next")
    expect(story(page)).to_contain_text("first upper bound")
    assert drawn(page) == {"Still open": [0]}
    assert steady.evaluate("el => el.blank") == 0
    press(page, "Next")
    expect(chart(page).filter(has_text="give up Base")).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(story(page)).to_contain_text("allows only 20%")
    settle(page)
    assert drawn(page) == {"Branched": [0], "Still open": [1], "Infeasible": [2]}
    press(page, "Back")
    assert drawn(page) == {"Branched": [0], "Still open": [1, 2]}

    page.get_by_role("button", name="Play").click()
    expect(story(page)).not_to_contain_text("Base has the smallest")
    # On a slow machine the replay may have reached its end, and paused by itself.
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    settle(page)

    press(page, "End")
    for fate in ("Pruned by bound", "Solved", "Branched"):
        number = drawn(page)[fate][0]
        box = chart(page).locator(".textpoint").get_by_text(str(number), exact=True).bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
        expect(page.locator(".hovertext")).to_contain_text(f"Node {number},")  # Plotly clicks what it hovers
        page.mouse.down()
        page.mouse.up()
        expect(page.locator(".st-key-learn_node")).to_contain_text(f"Node {number}: {fate.lower()}")
        expect(page.get_by_text(f"Demand envelope at node {number}")).to_be_attached()
        settle(page)


def test_change_the_odds_and_the_rules(page, server):
    open_lesson(page, server)
    page.get_by_role("radio", name="Depth first").click()
    expect(story(page)).not_to_contain_text("37 nodes")
    expect(story(page)).to_contain_text("3,669 is optimal")
    choose(page, "Scenario", "Easter")
    enter(page, "Chance, %", 30)
    expect(metric(page, "Best plan")).not_to_have_text("3,669")
    cost = metric(page, "Best plan").inner_text()
    choose(page, "Searcher", "SCIP on N-SLSCC")
    expect(story(page)).to_contain_text(cost)
    press(page, "Back")
    expect(story(page)).to_contain_text("SCIP")

    open_tab(page, "Compare rules")
    expect(page.get_by_text(re.compile(r"\d+ nodes, at most \d+ open"))).to_have_count(4)
    open_tab(page, "Sandbox")
    press(page, "Show the optimum")
    expect(metric(page, "Your plan's cost")).to_have_text(cost)
    page.get_by_test_id("stCheckbox").filter(has_text="Base").locator("label").click()
    expect(page.get_by_text("short of the service level")).to_be_visible()
    open_tab(page, "The model")
    expect(page.locator(".katex-display").first).to_be_visible()
    assert not page.locator(".katex-error").count()
    go_to(page, "Plan")
    expect(metric(page, "Plan cost")).to_have_text(cost)


def test_the_class_types_or_uploads_its_own_case(page, server):
    visit(page, server.url + "/learn")
    open_tab(page, "Your case")
    press(page, "Start from a small case")
    enter(page, "Set-up cost", 0)
    enter(page, "Holding cost", 0)
    press(page, "Show the tree")
    # Three of the five scenarios must be covered, and the third smallest needs 200 units at 2 each.
    expect(story(page)).to_contain_text("costs 400 is optimal")
    press(page, "Start")
    page.get_by_role("slider", name="Step").press("End")
    expect(story(page)).to_contain_text("costs 400 is optimal")

    open_tab(page, "Your case")
    page.locator("input[type=file]").set_input_files(SAMPLES / "scenario_template.csv")
    press(page, "Show its tree")
    expect(story(page)).to_contain_text("costs 1,640 is optimal")  # the 820 units of Base


def test_a_planners_own_case_has_a_tree_on_both_pages(page, server):
    visit(page, server.url + "/learn")
    open_sample(page, "Oat drink, weekly")
    expect(story(page)).to_contain_text("255,853 is optimal")
    press(page, "Start")
    expect(story(page)).to_contain_text("300 possible lots, and 200 scenarios")
    open_tab(page, "Sandbox")
    expect(page.get_by_text("too many scenarios to tick")).to_be_visible()

    go_to(page, "Plan")
    open_tab(page, "Solver")
    expect(page.get_by_text(re.compile(r"ruled out \d+ of 300 possible lots"))).to_be_visible()
    enter(page, "Time limit, in seconds", 3_600)
    choose(page, "Method", "textbook", wait=False)  # which takes hours here
    growing = page.locator(".st-key-steady_solver-bounds")
    expect(growing.locator(".js-plotly-plot:visible .trace").first).to_be_attached()
    press(page, "Cancel")
    expect(page.get_by_text("The search was cancelled after")).to_be_visible()

    go_to(page, "Learn")
    press(page, "Open the teaching sample")
    open_tab(page, "Compare methods")
    expect(page.get_by_role("cell", name="3,669").nth(5)).to_be_visible()
