import csv
import re

import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import download, enter, go_to, metric, new_page, open_tab, press, settle, visit
from tests.catalogue import shop


def cell(page, row, column):
    """A table is a canvas, with its text mirrored for screen readers."""
    return page.locator("[data-testid=stDataFrame]:visible").get_by_test_id(f"glide-cell-{column}-{row}")


def click_table(page, x, row):
    """Row -1 is the heading."""
    grid = page.locator("[data-testid=stDataFrame]:visible .dvn-scroller")
    grid.click(position={"x": x, "y": 52 + 35 * row}, delay=80)


def test_sample_to_export_to_the_planner_and_back(page, server, browser):
    visit(page, server.url + "/catalogue")
    press(page, "Try a synthetic sample")
    heading = "Planned 5 of 6 items: 1 infeasible."
    expect(page.get_by_text(heading)).to_be_visible()

    with download(page, "Plans as one long CSV").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 6 * 12
    page.get_by_text("CSV with semicolons").click()
    settle(page)
    assert download(page, "Plans as one long CSV").read_text("utf-8-sig").startswith("Item;Period;")
    with download(page, "Excel workbook").open("rb") as file:
        costs = {row[0]: row[2] for row in openpyxl.load_workbook(file)["Items"].values}
    page.keyboard.press("Escape")
    open_tab(page, "Total production")
    expect(page.locator(".barlayer:visible .point")).to_have_count(2 * 12)  # on time, and late
    page.get_by_role("tab", name="Need attention").click()
    expect(page.locator("p", has_text="at stake").filter(has_text="Raised planter")).to_contain_text("Late")

    open_tab(page, "Items")
    click_table(page, 135, -1)  # sorts by name, which a click on a row must allow for
    expect(cell(page, 0, 1)).to_have_text("Bird table")
    click_table(page, 42, 0)
    expect(page.locator("h1")).to_have_text("Bird table")
    expect(metric(page, "Plan cost")).to_have_text(f"{costs['Bird table']:,.0f}")

    go_to(page, "Catalogue")
    expect(page.get_by_text(heading)).to_be_visible()
    visit(page, server.url + "/catalogue")
    expect(page.get_by_text(heading)).to_be_visible()
    expect(page.get_by_text("Out of date")).to_have_count(0)

    stranger = new_page(browser)
    visit(stranger, server.url + "/catalogue")
    expect(stranger.get_by_text(heading)).to_have_count(0)
    stranger.context.close()


def test_upload_cancel_and_resume(page, server, tmp_path):
    visit(page, server.url + "/catalogue")
    page.locator("input[type=file]").first.set_input_files(shop.sales_csv(tmp_path / "sales.csv", 60))
    expect(page.get_by_text("60 items").first).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Plan all items").click()
    expect(page.get_by_text(re.compile(r"^[1-9]\d* of 60 items"))).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_text(re.compile(r"Planned \d+ of 60 items: \d+ not reached"))).to_be_visible()
    press(page, "Resume")
    expect(page.get_by_text("Planned 60 of 60 items.")).to_be_visible()

    page.get_by_text("Demand, item table and machines").click()
    enter(page, "Set-up cost", 250)
    expect(page.get_by_text("Out of date")).to_be_visible()
