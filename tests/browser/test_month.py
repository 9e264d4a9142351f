import csv

from playwright.sync_api import expect

from tests.browser.driver import enter, metric, open_tab, press, settle, type_in_cell, visit

ITEMS = (
    "Item,Resource,Run time (min),Set-up cost,Service level,Initial stock,Lead time\n"
    "Bench,Saw,30,300,80%,130,1\nShelf,Saw,60,300,80%,0,0\n"
)


def sales(months):
    rows = (f"{2025 + m // 12}-{m % 12 + 1:02},{90 + m * 7 % 20},{60 - m * 5 % 13}\n" for m in range(months))
    return "Month,Bench,Shelf\n" + "".join(rows)


def bring(page, name, text, place=0):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").nth(place).set_input_files(file)
    expect(page.locator("p", has_text=f"· {name}")).to_be_visible()
    settle(page)


def stocks(page):
    table = page.locator("[data-testid=stDataFrame]:visible").first
    return table.locator("td[aria-colindex='2']")


def test_a_plant_is_run_for_two_months_and_taken_back(page, server):
    visit(page, server.url + "/demand")
    bring(page, "sales.csv", sales(12))
    press(page, "Plan all 2 items")
    enter(page, "Months to plan", 4)
    bring(page, "items.csv", ITEMS)
    bring(page, "saw.csv", "Resource,Capacity (h)\nSaw,200\n")
    press(page, "Plan the plant")
    cost = metric(page, "Plan cost").inner_text()

    open_tab(page, "Orders")
    press(page, "Download these orders")
    with page.expect_download() as started:
        page.get_by_role("button", name="Orders to release now").click()
    page.keyboard.press("Escape")
    with started.value.path().open(encoding="utf-8-sig") as file:
        orders = [(row["Item"], row["Arrival"]) for row in csv.DictReader(file)]
    assert orders == [("Bench", "2026-02"), ("Shelf", "2026-01")]

    open_tab(page, "Next period")
    type_in_cell(page, 0, 3, 111, editor=-1)  # what Bench sold
    press(page, "Close the period")
    enter(page, "Periods to freeze", 1)
    open_tab(page, "Next period")
    expect(page.get_by_text("Close 2026-02")).to_be_visible()
    expect(stocks(page).first).to_have_text("19")

    visit(page, server.url + "/catalogue")
    expect(page.get_by_text("1 period frozen.")).to_be_visible()
    open_tab(page, "Next period")
    bring(page, "longer.csv", sales(14), -1)
    press(page, "Close the period")
    expect(page.get_by_label("Periods to freeze", exact=True)).to_be_visible()
    open_tab(page, "Next period")
    expect(page.get_by_text("Close 2026-03")).to_be_visible()

    press(page, "Undo closing 2026-02")
    press(page, "Undo closing 2026-01")
    expect(metric(page, "Plan cost")).to_have_text(cost)
    expect(stocks(page).first).to_have_text("130")
    expect(page.get_by_text("Out of date")).to_have_count(0)
