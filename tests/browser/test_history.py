import pytest
from playwright.sync_api import expect

from slscc_core.storage.folders import SAMPLES
from tests.browser.driver import choose, enter, go_to, metric, open_tab, press, settle, type_in_cell, visit


def share(page, label):
    return float(metric(page, label).inner_text().rstrip("%"))


def test_an_uploaded_history_becomes_a_plan_whose_service_holds(page, server):
    visit(page, server.url + "/demand")
    page.locator("input[type=file]").set_input_files(SAMPLES / "history.csv")
    expect(page.get_by_text("yearly season of the last 72 months")).to_be_visible()
    choose(page, "Item", "Raised planter")
    expect(page.get_by_text("only 10 months of history")).to_be_visible()
    choose(page, "Item", "Log store")
    enter(page, "Firm orders", "1,200")
    expect(page.get_by_text("spaces between, such as")).to_be_visible()
    enter(page, "Firm orders", "170 130")
    enter(page, "Service level, in %", 90)
    expect(page.locator(".legendtext", has_text="Firm orders")).to_be_visible()

    press(page, "Make the plan")
    expect(page.locator("h1")).to_have_text("Log store")
    open_tab(page, "Service")
    expect(page.get_by_text("20,000 fresh demand paths").first).to_be_visible()
    assert share(page, "Promised") == 90 < share(page, "In sample")
    assert share(page, "Delivered") == pytest.approx(90.5, abs=1)

    go_to(page, "Demand")
    expect(page.get_by_label("Firm orders", exact=True).and_(page.locator("input"))).to_have_value("170 130")


def test_findings_and_edits_are_saved_with_the_case(page, server, tmp_path):
    sales = [120 + 7 * (n * n % 5) for n in range(30)]
    sales[9], sales[28:] = 1150, [0, 0]
    rows = (f"{2024 + n // 12}-{n % 12 + 1:02},{sold}" for n, sold in enumerate(sales))
    (tmp_path / "sales.csv").write_text("\n".join(["Month,Oak peg", *rows]))
    visit(page, server.url + "/demand")
    page.locator("input[type=file]").set_input_files(tmp_path / "sales.csv")
    expect(page.locator(".legendtext", has_text="Stock-out")).to_be_visible()
    expect(page.get_by_text("are the sample's")).to_be_visible()
    settle(page)
    press(page, "Accept these costs")
    page.get_by_text("Reverse", exact=True).first.click()
    expect(page.locator(".legendtext", has_text="One-off, reversed")).to_be_visible()
    page.get_by_text("Edit periods").click()
    settle(page)
    type_in_cell(page, 0, 2, 300, editor=1)
    expect(page.get_by_text("scaled.")).to_be_visible()
    press(page, "Make the plan")
    expect(page.locator("h1")).to_have_text("Oak peg")

    page.goto(server.url + "/demand")
    expect(page.get_by_text("saved with the working case")).to_be_visible()
    expect(page.get_by_text("scaled.")).to_be_visible()
    expect(page.get_by_text("the sample's")).to_have_count(0)
    settle(page)
    page.get_by_text("Reverse", exact=True).first.click()
    expect(page.locator(".legendtext", has_text="reversed")).to_have_count(0)


def test_the_quick_form_needs_no_file(page, server):
    visit(page, server.url + "/demand")
    open_tab(page, "Quick form")
    enter(page, "Usual demand", 2500)
    enter(page, "Periods to plan", 6)
    expect(page.get_by_text("a level of 2,500")).to_be_visible()
    press(page, "Make the plan")
    expect(page.locator("h1")).to_have_text("Quick form")
    expect(page.get_by_text("6 periods, 200 scenarios")).to_be_visible()


def test_the_sample_history_can_be_backtested(page, server):
    visit(page, server.url + "/backtest")
    press(page, "Try a synthetic history")
    enter(page, "Plans for each item", 3)
    expect(page.get_by_text("of 3 plans never ran short")).to_be_visible()
    settle(page)
    expect(page.get_by_role("cell", name="Mean + safety stock")).to_be_visible()
    page.get_by_text("Reorder rule, planned again").click()
    expect(page.get_by_text("Over 24 periods, the reorder rule got through")).to_be_visible()
    settle(page)
    expect(page.get_by_role("cell", name="Min-max")).to_be_visible()
