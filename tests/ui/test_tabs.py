import pytest

from slscc_ui.session.tabs import AWAY_SECONDS, AWAY_SECONDS_IF_CROWDED, TabStore


@pytest.mark.parametrize(("crowded", "patience"), [(False, AWAY_SECONDS), (True, AWAY_SECONDS_IF_CROWDED)])
def test_a_tab_keeps_its_jobs_until_it_has_been_away_too_long(crowded, patience):
    released = []
    tabs = TabStore(object, released.append)
    jobs = tabs.of("tab", "owner", 0)
    tabs.sweep(lambda _: True, 1000, crowded)
    tabs.sweep(lambda _: False, 1000 + patience, crowded)
    assert not released
    tabs.sweep(lambda _: False, 1001 + patience, crowded)
    assert released == [jobs]
    assert tabs.of("tab", "owner", 2000) is not jobs


def test_a_refresh_releases_only_the_tab_that_it_replaced():
    released = []
    tabs = TabStore(object, released.append)
    old, *_ = tabs.of("old", "a", 0), tabs.of("beside", "a", 0), tabs.of("dropped", "b", 0)
    tabs.of("new", "a", 2)
    tabs.sweep({"beside", "new"}.__contains__, 3, False)
    assert released == [old]
