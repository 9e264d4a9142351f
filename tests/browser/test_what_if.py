from playwright.sync_api import expect

from slscc_core import read_case, solve
from slscc_core.common.words import quantity
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.folders import SAMPLES
from slscc_core.what_if.changes import Change
from tests.browser.driver import LAPTOP, enter, go_to, metric, open_tab, press, settle, type_in_cell, visit

CASE = read_case(SAMPLES / "monthly.json")


def cost(case):
    return quantity(solve(case).cost)


def cell(page, text):
    return page.locator(".text-table td").filter(has_text=text).first


def test_clicking_a_point_adopts_its_service_level(page, server):
    visit(page, server.url + "/what_if")
    expect(page.get_by_text(f"Now: {cost(CASE)}")).to_be_visible()
    box = page.locator(".scatterlayer .trace").first.locator(".point").last.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    expect(page.locator(".hovertext")).to_contain_text("100%")
    page.mouse.down()
    page.mouse.up()
    certain = cost(CASE.replace(service_level=1))
    expect(page.get_by_text(f"Now: {certain}")).to_be_visible()
    go_to(page, "Plan")
    expect(metric(page, "Plan cost")).to_have_text(certain)


def test_a_quick_change_is_previewed_applied_and_undone(page, server):
    after = cost(Change(demand_percent=10).applied(WorkingCase(CASE)).case)
    visit(page, server.url + "/what_if")
    open_tab(page, "Quick changes")
    enter(page, "Demand, ± %", 10)
    expect(cell(page, f"{after} (+")).to_be_attached()
    press(page, "Apply")
    expect(page.get_by_label("Demand, ± %", exact=True)).to_have_value("0")
    open_tab(page, "What matters most")
    expect(page.get_by_text(f"against the plan cost of {after}")).to_be_visible()
    go_to(page, "Plan")
    press(page, "Undo")
    expect(metric(page, "Plan cost")).to_have_text(cost(CASE))


def test_a_typed_plan_is_judged_and_survives_a_page_switch(page, server):
    visit(page, server.url + "/what_if")
    open_tab(page, "Your own plan")
    expect(page.get_by_text("This is the optimum")).to_be_visible()
    type_in_cell(page, 0, 2, 1)
    missed = page.get_by_text("It can first run short in Jan")
    expect(missed).to_be_visible()
    go_to(page, "Compare")
    go_to(page, "What if")
    open_tab(page, "Your own plan")
    expect(missed).to_be_visible()
    press(page, "Start again")
    expect(page.get_by_text("This is the optimum")).to_be_visible()


def test_saved_cases_are_compared_survive_a_refresh_and_open_again(page, server):
    name = "**Base** :smile: $1 <b>"
    visit(page, server.url + "/compare")
    enter(page, "Save the working case as", name)
    enter(page, "Set-up cost", 300)
    page.reload()
    settle(page)
    expect(cell(page, "Set-up cost")).to_be_attached()
    expect(cell(page, f"{cost(CASE.replace(setup_cost=300))} (−")).to_be_attached()
    expect(page.locator(".legendtext").first).to_have_text(name)
    expect(page.locator(".text-table th").nth(1)).to_have_text(name)
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function(
        "[...document.querySelectorAll('.text-table')].every(box => box.scrollWidth <= box.clientWidth)"
    )
    page.set_viewport_size(LAPTOP)
    press(page, "Saved cases (1)")
    shelf = page.get_by_test_id("stPopoverBody")
    shelf.get_by_role("button", name="Open").click()
    expect(page.get_by_label("Set-up cost", exact=True)).to_have_value(f"{CASE.setup_cost[0]:g}")
    settle(page)
    shelf.get_by_role("button", name="Delete").click()
    expect(page.get_by_role("button", name="Saved cases (0)")).to_be_disabled()


def test_a_scenario_is_picked_on_the_stock_chart_and_dropped_in_the_table(page, server):
    visit(page, server.url)
    open_tab(page, "Stock")
    box = page.locator(".js-plotly-plot .nsewdrag").first.bounding_box()
    page.mouse.move(box["x"] + 0.95 * box["width"], box["y"] + 0.9 * box["height"], steps=3)
    expect(page.locator(".hovertext")).to_contain_text("Rival withdraws")  # the lowest stock of all
    page.mouse.down()
    page.mouse.up()
    drawn = page.locator(".legendtext", has_text="Rival withdraws")
    expect(drawn).to_have_count(2)
    settle(page)
    page.locator("[data-testid=stDataFrame] .dvn-scroller").click(position={"x": 28, "y": 52}, delay=80)
    expect(drawn).to_have_count(0)
