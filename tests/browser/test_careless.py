"""A careless user's walk. Cancel, refresh and cold deep links are in test_plan and test_installed."""

from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.driver import go_to, open_tab, press, settle, type_in_cell, visit
from tests.browser.test_plan import MONTHLY, expect_optimum, working_case
from tests.browser.test_upload import upload

WRONG_FILES = {
    "photo.png": b"\x89PNG\r\n\x1a\n" + bytes(range(256)),
    "report.pdf": b"%PDF-1.7\n\xe2\xe3\n1 0 obj\n",
    "letter.txt": b"Dear supplier,\nplease send more oak.\n",
    "case.json": b'{"format": 1, "firm_demnd": [1]}',
    "broken.xlsx": b"PK\x03\x04" + bytes(40),
}


def test_wrong_files_change_nothing(page, server):
    visit(page, server.url + "/demand")
    for name, data in WRONG_FILES.items():
        upload(page, name, data)
        expect(page.get_by_test_id("stAlertContentError")).to_be_visible()
        press(page, "Another file")
    go_to(page, "Plan")
    expect_optimum(page, MONTHLY)


def test_text_in_a_number_cell_and_an_emptied_table(page, server):
    visit(page, server.url)
    open_tab(page, "Periods and costs")
    type_in_cell(page, 0, 2, "abc")
    page.keyboard.press("Escape")
    settle(page)
    assert working_case(page) == MONTHLY

    page.locator("[data-testid=stDataFrame] .dvn-scroller").click(position={"x": 16, "y": 18})
    expect(page.locator("[data-testid=stDataFrame] tbody tr").first).to_have_attribute(
        "aria-selected", "true"
    )
    page.keyboard.press("Delete")
    expect(page.get_by_text("Periods table: it is empty")).to_be_visible()
    for title in ("What if", "Compare", "Learn", "Plan"):
        driver.go_to(page, title)
    press(page, "Discard edits")
    expect_optimum(page, MONTHLY)
