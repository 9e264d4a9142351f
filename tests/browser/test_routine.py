from playwright.sync_api import expect

from tests.browser.driver import choose, enter, metric, open_tab, press, settle, visit


def test_a_rule_for_a_fill_rate_is_run_for_a_month_and_undone(page, server):
    visit(page, server.url)
    choose(page, "Target", "Fill rate")
    expect(metric(page, "Fill rate")).to_have_text("98%")
    page.get_by_text("Reorder rule", exact=True).click()
    expect(page.get_by_text("now, in Jan")).to_be_visible()
    expect(page.get_by_text("At the same fill rate, a reorder rule saves")).to_be_visible()
    enter(page, "Set-up cost", 2500)  # a fixed plan that the user has not seen
    expect(page.get_by_text("At the same fill rate, a reorder rule saves")).to_be_visible()
    open_tab(page, "Next period")
    enter(page, "Sold", "200")
    enter(page, "Made", "500")
    press(page, "Close the period")
    stock = page.get_by_label("Initial stock", exact=True).and_(page.locator("input"))
    expect(stock).to_have_value("450")
    expect(page.get_by_text("Close Feb")).to_be_visible()
    settle(page)
    press(page, "Undo")
    expect(stock).to_have_value("150")
