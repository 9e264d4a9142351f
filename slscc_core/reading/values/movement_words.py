"""The words of a stock ledger: receipts, issues and returns."""

from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.roles import mentions

_MOVEMENTS = pattern(
    r"(movement|mvmt|mvt|entry) type|mv ?t|bwart|bwa|bewegungsart|tipo (de |di )?movimi?ento"
)
_TYPES = pattern(
    r"type|kind|reason|movement|operation|typ|(buchungs|beleg|bewegungs)art|vorgang|"
    r"tipo|motivo|mouvement|тип|операци\w|jenis"
)
_RECEIPTS = pattern(
    r"(stock |goods )?(in|receipts?|received|inbound)|purchases?|gr|(waren)?eingang|zugang|entrees?|achat|"
    r"entradas?|compra|entrata|carico|ontvangst|inkoop|приход|поступление|giriş|przyjęcie|入库|入庫|"
    r"rct( \w+)?|addition|restock\w*|replenish\w*|masuk|nhập|입고|příjem|inleverans"
)
_ISSUES = pattern(
    r"(stock |goods )?(out|issues?|issued|outbound)|sales?|sold|shipment|consumption|gi|(waren)?ausgang|"
    r"abgang|"
    r"verkauf|sorties?|vente|salidas?|venta|saidas?|venda|uscita|scarico|uitgifte|verkoop|расход|"
    r"продажа|çıkış|"
    r"wydanie|出库|出庫|"
    r"iss( \w+)?|usage|dispatch|deletion|removal|deduction|keluar|xuất|출고|výdej|uttag"
)
_RETURNS = pattern(
    r"(return|retour|refund|credit|cancel|storn|gutschrift|devoluc|возврат)\w*|avoir|res[oi]|iade|zwrot"
)
_SALES_RETURN = pattern(
    r"(sales |customer )?(returns?|refund)|credit (note|memo)|gutschrift|avoir|"
    r"retoure?|devolucion|devolucao|reso|iade|zwrot|возврат"
)
_INVOICE = pattern(r"(sales )?invoice|rechnung|facture|factura|fattura")


def names_movements(text: str) -> bool:
    """Whether a heading says that its column has the types of stock movements."""
    return bool(_MOVEMENTS.fullmatch(fold(text)))


def names_types(text: str) -> bool:
    """Whether a heading speaks of the type, kind or reason of a row, and not of an item or an order."""
    return bool(_TYPES.search(fold(text))) and not mentions("item", text) and "order" not in fold(text)


def goes_in(text: str) -> bool:
    """Whether the text names a movement into stock."""
    return bool(_RECEIPTS.fullmatch(fold(text)))


def goes_out(text: str) -> bool:
    """Whether the text names a movement out of stock."""
    return bool(_ISSUES.fullmatch(fold(text)))


def mentions_return(text: str) -> bool:
    """Whether the text speaks of goods or money that came back."""
    return bool(_RETURNS.search(fold(text)))


def is_sales_return(text: str) -> bool:
    """Whether the text only says "Return" or "Credit note", which is stricter than `mentions_return`."""
    return bool(_SALES_RETURN.fullmatch(fold(text)))


def is_sale(text: str) -> bool:
    """Whether the text names an issue or an invoice."""
    return goes_out(text) or bool(_INVOICE.fullmatch(fold(text)))
