import csv
import json
import re

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.recipe import recipe_case
from slscc_core import Case, read_case, solve
from slscc_core.common.words import quantity
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_workbook import case_from_workbook
from slscc_core.storage.folders import SAMPLES
from slscc_core.storage.workspace import Workspace
from tests.browser import driver, wire
from tests.browser.driver import choose, download, enter, metric, open_tab, press, settle, type_in_cell, visit

MONTHLY = read_case(SAMPLES / "monthly.json")


def working_case(page):
    case = Case.from_dict(json.loads(download(page, "Case file").read_text()))
    page.keyboard.press("Escape")
    return case


def expect_optimum(page, case):
    expect(metric(page, "Plan cost")).to_have_text(quantity(solve(case, "enumerate").cost))
    expect(page.get_by_text("Proven optimal")).to_be_visible()


def server_with(folder, case, *flags, **options):
    Workspace("local", folder / "workspace.sqlite3").store(WorkingCase(case))
    return driver.Server(folder, *flags, **options)


def test_opens_solved_follows_edits_and_exports(page, server):
    visit(page, server.url)
    expect_optimum(page, MONTHLY)
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    enter(page, "Set-up cost", 5000)
    enter(page, "Holding cost", 0.00125)
    page.get_by_role("slider", name="Service level").press("End")
    case = MONTHLY.replace(setup_cost=5000, holding_cost=0.00125, service_level=1)
    expect_optimum(page, case)
    settle(page)
    rows = csv.DictReader(download(page, "Plan as CSV").read_text("utf-8-sig").splitlines())
    assert [float(row["Production"]) for row in rows] == solve(case, "enumerate").production
    assert case_from_workbook(download(page, "Excel workbook").read_bytes(), "plan.xlsx") == case


def test_the_report_opens_offline(page, server, tmp_path):
    visit(page, server.url)
    report = tmp_path / "report.html"
    report.write_bytes(download(page, "Report with charts").read_bytes())
    page.context.set_offline(True)
    page.goto(report.as_uri())
    expect(page.locator(".js-plotly-plot .cartesianlayer")).to_have_count(4)


def test_no_table_edit_is_lost(page, server):
    visit(page, server.url)
    open_tab(page, "Periods and costs")
    for row, column, value in [(0, 1, 300), (1, 1, 310), (2, 4, 0.00125), (3, 1, 500)]:
        type_in_cell(page, row, column, value)
    enter(page, "Unit cost", 40)
    open_tab(page, "Scenarios")
    type_in_cell(page, 1, 2, 999)
    driver.go_to(page, "Demand")
    driver.go_to(page, "Plan")
    case = working_case(page)
    assert (case.firm_demand.tolist(), case.holding_cost[2]) == ([300, 310, 390, 500], 0.00125)
    assert (case.scenarios.demand[1, 0], case.unit_cost.tolist()) == (999, [40] * 12)
    expect_optimum(page, case)


def test_paste_from_a_spreadsheet_and_add_a_period(page, server):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, server.url)
    open_tab(page, "Periods and costs")
    driver.select_cell(page, 0, 1)
    page.evaluate("navigator.clipboard.writeText('100\\t41.5\\n200\\t41.25\\n')")
    page.keyboard.press("ControlOrMeta+v")
    expect(metric(page, "Plan cost")).not_to_have_text(quantity(solve(MONTHLY, "enumerate").cost))
    enter(page, "Periods", 13)
    case = working_case(page)
    assert (case.firm_demand.tolist(), case.unit_cost[:3].tolist()) == ([100, 200, 390], [41.5, 41.25, 42])
    assert case.horizon == 13


def test_an_unfinished_table_marks_the_plan_and_survives_a_refresh(page, server):
    visit(page, server.url)
    open_tab(page, "Scenarios")
    type_in_cell(page, 0, 1, 124)
    page.reload()
    settle(page)
    expect(page.get_by_text("the probabilities add up to 200%")).to_be_visible()
    expect(page.get_by_text("Out of date")).to_be_visible()
    open_tab(page, "Scenarios")
    press(page, "Scale to 100%")
    case = working_case(page)
    assert case.weights[:2] == pytest.approx([0.62, 0.06])
    expect_optimum(page, case)


def test_loading_a_sample_can_be_undone(page, server):
    visit(page, server.url)
    enter(page, "Initial stock", 700)
    driver.open_sample(page, "Wagner and Whitin")
    expect(metric(page, "Plan cost")).to_have_text("864")
    press(page, "Undo")
    expect_optimum(page, MONTHLY.replace(initial_stock=700))
    press(page, "Redo")
    expect(metric(page, "Plan cost")).to_have_text("864")


def test_a_late_tick_of_the_progress_bar_does_not_spoil_undo(page, server):
    visit(page, server.url)
    driver.open_sample(page, "Oat drink, weekly")
    open_tab(page, "Solver")
    choose(page, "Method", "textbook", wait=False)  # which takes hours here
    expect(page.get_by_text("best plan so far")).to_be_visible()
    page.evaluate(
        """() => new Promise(ticked => {
            const send = streamlitSocket.send.bind(streamlitSocket);
            let tick, clicked;
            addEventListener("click", () => clicked = true, {capture: true, once: true});
            streamlitSocket.send = data => {
                send(data);
                if (clicked) setTimeout(send, 20, tick);
                [tick, clicked] = [data.slice(), false];
                ticked();
            };
        })"""
    )
    page.get_by_role("button", name="Undo").first.click()
    expect(page.get_by_text("12 periods, 12 scenarios")).to_be_visible()
    expect(page.get_by_text("for 12 periods and 12 scenarios")).to_be_visible()
    page.reload()
    settle(page)
    assert working_case(page) == MONTHLY


def test_plant_rules_and_an_infeasible_case(page, server):
    visit(page, server.url)
    page.get_by_text("Plant rules", exact=True).click()
    enter(page, "Lead time in periods", 1)
    expect(page.get_by_text("Jan is the first that cannot be met")).to_be_visible()
    enter(page, "Initial stock", 210)
    enter(page, "Lot multiple", 250)
    expect(page.get_by_text("for Feb, released in Jan")).to_be_visible()
    expect(page.get_by_text("In use: lead time and lot multiple.")).to_be_visible()
    open_tab(page, "Solver")
    choose(page, "Method", "textbook")
    expect(page.get_by_text("Method 'textbook' cannot take this case")).to_be_visible()


def test_visitors_of_a_shared_server_keep_their_own_work(page, server, browser):
    visit(page, server.url)
    enter(page, "Set-up cost", 9000)
    other = driver.new_page(browser)
    visit(other, server.url)
    expect_optimum(other, MONTHLY)
    enter(other, "Set-up cost", 10)
    other.context.close()
    page.reload()
    expect_optimum(page, MONTHLY.replace(setup_cost=9000))


def test_work_survives_a_killed_server(page, tmp_path):
    with driver.Server(tmp_path) as server:
        visit(page, server.url)
        enter(page, "Set-up cost", 9000)
        page.goto("about:blank")
        server.kill()
        visit(page, server.start().url)
        expect_optimum(page, MONTHLY.replace(setup_cost=9000))


def test_a_dropped_connection_cancel_a_killed_worker_and_a_refresh_in_mid_solve(page, tmp_path):
    with server_with(tmp_path, recipe_case(24, 200, 0.9)) as server:
        visit(page, server.url)
        open_tab(page, "Solver")
        enter(page, "Time limit, in seconds", 3600)
        driver.choose(page, "Method", "textbook", wait=False)
        progress = page.get_by_text("best plan so far")
        expect(progress).to_contain_text(re.compile(r"Solving, ([4-9]|\d\d+) s"))
        page.evaluate("window.dropped = streamlitSocket; dropped.close()")
        page.wait_for_function("streamlitSocket !== dropped && streamlitSocket.runsEnded > 0")
        page.evaluate("new Promise(drawn => setTimeout(() => requestAnimationFrame(drawn), 250))")
        assert int(re.search(r"Solving, (\d+) s", progress.inner_text())[1]) >= 4

        with wire.session(server) as other:
            assert any("Proven optimal" in str(wire.run_page(other)) for _ in range(1000))

        press(page, "Cancel")
        expect(page.get_by_text("The solve was cancelled. This is the best plan found")).to_be_visible()

        page.get_by_role("button", name="Solve again").click()
        expect(page.get_by_text("best plan so far")).to_be_visible()
        for worker in psutil.Process(server.process.pid).children():
            worker.kill()
        expect(page.get_by_text("The worker process was stopped")).to_be_visible()

        page.get_by_role("button", name="Run again").click()
        expect(page.get_by_text("best plan so far")).to_be_visible()
        page.reload()
        expect(page.get_by_text("Proven optimal")).to_be_visible()
        assert "Traceback" not in server.log.read_text()


def test_users_text_stays_text(page, tmp_path):
    name = (
        "**a** <b>x</b> $1$ :smile: :red[y] [l](http://x.invalid) www.x.invalid a@x.invalid -> `c` # 1. &amp;"
    )
    labels = ["<b>x", "$a$", "=1+1", "*y*"]
    scenarios = [{"name": text, "demand": [n, 9, 9]} for n, text in enumerate([name, "%{x}", "<i>z"])]
    with server_with(tmp_path, Case([5], scenarios, name=name, periods=labels, holding_cost=1)) as server:
        visit(page, server.url)
        assert page.locator("h1").inner_text().replace("\u2060", "") == name
        assert page.locator("h1 :is(b, strong, code, .katex, a[href^=http], a[href^=mailto])").count() == 0
        expect(page.locator(".st-key-plan-production .xtick")).to_have_text(labels)
        sentence = page.locator("h3").first.inner_text()
        assert "Make 5 in <b>x, then set up again in $a$, =1+1 and *y*" in sentence


def test_fields_that_load_after_the_first_solve_still_show_the_case(page, tmp_path):
    held = []
    page.route(re.compile(r"/js/(Slider|NumberInput|TextInput)\."), lambda route: held.append(route))
    # A worker that must import its solver is too slow for the first run of the page.
    with driver.Server(tmp_path) as server:
        psutil.Process(server.process.pid).children()[0].kill()
        page.goto(server.url)
        expect(page.get_by_text("Proven optimal")).to_be_visible()
        assert len(held) == 3
        for route in held:
            route.continue_()
        settle(page)
        expect(page.get_by_role("slider", name="Service level")).to_have_value("90")
        enter(page, "Initial stock", 700)
        assert working_case(page) == MONTHLY.replace(initial_stock=700)


def test_the_sidebar_shows_the_case_on_every_page(page, server):
    visit(page, server.url)
    enter(page, "Set-up cost", 700)
    name = page.get_by_placeholder("Untitled")
    name.fill("Mine")
    name.press("Enter")
    settle(page)
    for title in ("Compare", "Catalogue", "Plan", "Demand", "Plan"):
        driver.go_to(page, title)
        expect(name).to_have_value("Mine")
        if title in ("Compare", "Plan"):
            expect(page.get_by_label("Set-up cost", exact=True)).to_have_value("700")
