import csv
import json

from playwright.sync_api import expect

from slscc_core import Case, solve
from slscc_core.common.words import quantity
from tests.browser.driver import choose, download, enter, go_to, metric, press, settle, visit
from tests.reading.helpers import workbook
from tests.reading.test_field_files import FOLDER


def upload(page, name, data):
    content = data.encode() if isinstance(data, str) else data
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").first.set_input_files(file)
    page.get_by_role("button", name="Another file").wait_for()
    settle(page)


def shows(page, text):
    expect(page.get_by_test_id("stMain").get_by_text(text).first).to_be_visible()


def working_case(page):
    return Case.from_dict(json.loads(download(page, "Case file").read_text(encoding="utf-8")))


def adopt(page, button):
    press(page, button)
    metric(page, "Plan cost").wait_for()
    settle(page)


def test_upload_edit_solve_and_download(page, server):
    visit(page, server.url + "/demand")
    with page.expect_download() as template:
        page.get_by_role("button", name="Scenario template").click()
    upload(page, "mine.csv", template.value.path().read_bytes())
    shows(page, "Scenario table: 3 scenarios, 6 months from Jan to Jun")
    shows(page, "service level of 90% will be kept")
    adopt(page, "Plan with these scenarios")
    enter(page, "Set-up cost", 400)

    case = working_case(page)
    assert (case.firm_demand.tolist(), case.scenarios.names) == ([120, 110], ("Low", "Base", "High"))
    assert (case.setup_cost == 400).all()
    best = solve(case, "enumerate")
    expect(metric(page, "Plan cost")).to_have_text(quantity(best.cost))
    rows = list(csv.reader(download(page, "Plan as CSV").read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == list(case.periods)

    exported = download(page, "Excel workbook").read_bytes()
    page.keyboard.press("Escape")
    press(page, "Undo")
    go_to(page, "Demand")
    shows(page, "mine.csv")
    press(page, "Another file")
    upload(page, "plan.xlsx", exported)
    adopt(page, "Open this case")
    assert working_case(page) == case


def test_questions_corrections_and_faults(page, server):
    visit(page, server.url + "/demand")
    upload(page, "dates.csv", "Datum;Dry;Wet\n01/04/2025;1.200;900\n01/05/2025;800;700\n")
    press(page, "Day first: 1 April 2025")
    press(page, "Decimal comma: it is 1200")
    shows(page, "Sales history: 2 items, 2 months from 2025-04 to 2025-05")
    page.get_by_text("Adjust", exact=True).click()
    choose(page, "Kind", "Scenario table")
    shows(page, "Totals: Dry 2,000 and Wet 1,600.")
    press(page, "Undo all corrections")
    shows(page, "have the day or the month first?")

    press(page, "Another file")
    upload(page, "ledger.csv", (FOLDER / "12_goods_movements.csv").read_bytes())
    expect(page.get_by_test_id("stDataFrame")).to_be_visible()
    press(page, "601: 721 units go out")
    shows(page, "Total: 721.")

    press(page, "Another file")
    upload(page, "faulty.csv", "period,**low**,high\n1,5,6\n2,<b>x,7\n")
    shows(page, "Row 3, column B ('**low**'): '<b>x' is not a number.")
    go_to(page, "Plan")
    assert working_case(page).horizon == 12


def test_a_workbook_asks_for_its_sheet(page, server):
    visit(page, server.url + "/demand")
    north, south = ([["Period", "Low", "High"], [1, n, 20], [2, n, 30]] for n in (1, 2))
    upload(page, "regions.xlsx", workbook(North=north, South=south))
    press(page, "South")
    shows(page, "Totals: Low 4 and High 50.")


def test_pasted_costs_go_into_the_working_case(page, server):
    visit(page, server.url + "/demand")
    page.get_by_role("button", name="Paste a table").click()
    page.get_by_label("Cells copied from").fill(
        "Period\tSet-up cost\n" + "".join(f"{t}\t{t}00,5\n" for t in range(1, 13))
    )
    press(page, "Read it")
    shows(page, "Cost table: 12 periods")
    adopt(page, "Use these costs")
    assert working_case(page).setup_cost.tolist() == [100 * t + 0.5 for t in range(1, 13)]
