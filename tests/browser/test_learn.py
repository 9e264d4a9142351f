"""A teacher's walk through the Learn page."""

import re

from playwright.sync_api import expect

from tests.browser.driver import choose, enter, go_to, metric, open_sample, open_tab, press, settle, visit


def story(page):
    return page.locator(".st-key-learn_story")


def chart(page):
    return page.locator(".st-key-learn_player .js-plotly-plot").first


def drawn(page):
    """The node numbers in the browser's own copy of the tree, by fate."""
    traces = "el => el.data.filter(t => t.customdata?.length).map(t => [t.name, [...t.customdata]])"
    return dict(chart(page).evaluate(traces))


def open_lesson(page, server):
    visit(page, server.url + "/learn")
    expect(story(page)).to_contain_text("is optimal")  # the planner's sample has a tree too
    press(page, "Open the teaching sample")
    expect(story(page)).to_contain_text("3,669 is optimal")


def test_step_play_and_inspect(page, server):
    open_lesson(page, server)
    press(page, "Start")
    expect(story(page)).to_contain_text("LP relaxation")
    assert drawn(page) == {"Still open": [0]}
    press(page, "Next")
    expect(story(page)).to_contain_text("first upper bound")
    press(page, "Next")
    expect(chart(page)).to_contain_text("give up Base")
    page.keyboard.press("ArrowRight")
    expect(story(page)).to_contain_text("allows only 20%")
    settle(page)
    assert drawn(page) == {"Branched": [0], "Still open": [1], "Infeasible": [2]}
    press(page, "Back")
    assert drawn(page) == {"Branched": [0], "Still open": [1, 2]}

    page.get_by_role("button", name="Play").click()
    expect(chart(page)).to_contain_text("give up Heatwave")
    press(page, "Pause")
    paused = story(page).inner_text()
    page.wait_for_timeout(2_500)
    assert story(page).inner_text() == paused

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
    expect(page.locator(".katex-display")).to_have_count(2)
    assert not page.locator(".katex-error").count()
    go_to(page, "Plan")
    expect(metric(page, "Plan cost")).to_have_text(cost)


def test_a_large_case_is_kept_and_the_sample_stands_in(page, server):
    visit(page, server.url + "/learn")
    open_sample(page, "Oat drink, weekly")
    expect(page.get_by_text("too large for the paper's method")).to_be_visible()
    expect(story(page)).to_contain_text("3,669 is optimal")
    expect(page.get_by_text("24 periods, 200 scenarios")).to_be_visible()
    press(page, "Open the teaching sample")
    open_tab(page, "Compare methods")
    expect(page.get_by_role("cell", name="3,669")).to_have_count(6)
