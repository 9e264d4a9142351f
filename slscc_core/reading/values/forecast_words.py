"""The words that tell a forecast from past sales, and booked orders from past ones."""

import re

from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.roles import role

_PLANNED = r"plan|planned|budget|soll|presupuesto|план"
_BOOKED = pattern(
    r"(customer|cust|client|firm|open|confirmed|committed|sales|actual) orders?(?! (no|id|number|date))|"
    r"booked|bookings|backlog|order book|committed|^firm$|kundenauftrae?ge?|auftragsbestand|"
    r"feste auftrae?ge|commandes? (clients?|fermes?)|carnet|"
    r"pedidos (de |en |em )?(clientes?|firmes?|carteira|comprometidos)|"
    r"ordini (dei )?client[ei]|portafoglio|klantorders|заказы (клиентов|покупателей)|zamówienia klientów|"
    r"müşteri sipariş\w*|受注\w*|客户订单"
)
_ORDERS = pattern(
    r"orders|actual demand|auftrae?ge|bestellungen|commandes|pedidos|encomendas|ordini|заказы|zamówienia|"
    r"sipariş\w*|订单|pesanan"
)
_SCHEDULED = pattern(r"mps|atp|available to promise|projected (on hand|available|inventory)|master schedule")
# Not "forecasting" or a model's name: those are what a history is collected for.
_AHEAD = pattern(
    r"forecasts?|forecasted|fcst|*prognose|previsions?|previsione|previsao|pronostico|прогноз|prognoza|"
    r"budget|(demand|sales) plan|absatzplan\w*|mps|master (production )?schedule"
)
_BEHIND = pattern(r"histor\w*|actuals?|past|train\w*|test|input|data\w*|for|to|vs|ist|reales?|факт")
_TARGET = pattern(
    rf"{_PLANNED}|estimated?|expected|outlook|estimad[ao]s?|esperad[ao]s?|erwartet\w*|geplant\w*|"
    r"(plan|soll)(menge|absatz)|absatzplan|requirements?|required|targets?|goals?|quota|*ziel|objectifs?|"
    r"objetivos?|obiettivo|metas?|besoins?|necesidades|requerimientos?|fabbisogno|(brutto|netto)bedarf"
)


def is_planned(text: str) -> bool:
    """Whether the text only says "Plan" or "Budget", which beside actual sales means a forecast."""
    return bool(re.fullmatch(_PLANNED, fold(text)))


def looks_ahead(text: str) -> bool:
    """Whether the text only says "Forecast" or "Plan"."""
    return role(text) == ("forecast", True) or is_planned(text)


def looks_back(text: str) -> bool:
    """Whether the text only says "Actual", "Sales" or "History"."""
    return role(text) == ("sales", True) or bool(re.fullmatch(r"histor.*|real|reel|act|факт", fold(text)))


def is_booked(text: str) -> bool:
    """Whether the text names orders that are booked and not yet delivered."""
    return bool(_BOOKED.search(fold(text)))


def may_be_booked(text: str) -> bool:
    """Whether the text names orders, be they booked or past."""
    return is_booked(text) or bool(_ORDERS.search(fold(text)))


def is_scheduled(text: str) -> bool:
    """Whether the text names a row that only a master schedule has, such as "Available to promise"."""
    return bool(_SCHEDULED.search(fold(text)))


def titles_forecast(text: str) -> bool:
    """Whether a title, or the name of a file or sheet, says that it holds a forecast."""
    words = fold(text)
    return bool(_AHEAD.search(words)) and not _BEHIND.search(words)


def names_target(heading: str) -> bool:
    """Whether a heading speaks of a plan, a target or a requirement."""
    # "target" in small letters is what forecasting libraries call a history.
    return heading != "target" and bool(_TARGET.search(fold(heading)))
