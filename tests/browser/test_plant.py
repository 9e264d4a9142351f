import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import Server, download, open_tab, press, settle, type_in_cell, visit

TABLES = (
    "Month,Bench,Shelf\n"
    + "".join(f"2025-{m:02},{90 + m * 7 % 20},{60 - m * 5 % 13}\n" for m in range(1, 13)),
    "Item,Resource,Run time (min),Set-up cost,Service level\nBench,Saw,30,900,80%\nShelf,Saw,60,900,80%\n",
    "Resource,Capacity (h)\nSaw,300\n",
)


def loads(page):
    with download(page, "Excel workbook").open("rb") as file:
        rows = list(openpyxl.load_workbook(file)["Load"].values)[1:]
    page.keyboard.press("Escape")
    return [row[2] for row in rows], [row[3] for row in rows]


def test_upload_close_a_period_edit_and_restart(page, tmp_path):
    with Server(tmp_path, "--host", "127.0.0.1") as server:
        visit(page, server.url + "/catalogue")
        for n, text in enumerate(TABLES):
            file = {"name": f"{n}.csv", "mimeType": "text/csv", "buffer": text.encode()}
            page.locator("input[type=file]").first.set_input_files(file)
            expect(page.get_by_role("button", name="Another file")).to_have_count(n + 1)
            settle(page)
        type_in_cell(page, 0, 2, "280")  # the resource's capacity
        press(page, "Plan the plant")
        expect(page.get_by_text("The plan for 2 items fits the plant.")).to_be_visible()
        settle(page)

        page.get_by_test_id("stButtonGroup").get_by_text("2026-05").click()
        hours = page.locator("[data-testid=stDataFrame]:has(.dvn-scroller)").last
        expect(hours.locator("tr[aria-rowindex='2'] td[aria-colindex='6']")).to_have_text("0")
        settle(page)
        type_in_cell(page, 0, 1, "400", editor=-1)
        settle(page)
        open_tab(page, "Schedule")
        expect(page.get_by_text("Sharing adds").first).to_be_visible()
        capacity, load = loads(page)
        assert capacity[:6] == [400, 280, 280, 280, 0, 280]
        assert all(used <= most + 1e-6 for used, most in zip(load, capacity, strict=True))

        server.kill()
        server.start()
        visit(page, server.url + "/catalogue")
        assert loads(page) == (capacity, load)
        expect(page.get_by_text("Out of date")).to_have_count(0)
    assert "Traceback" not in server.log.read_text()
