"""What headings mean, in English, German, French, Spanish, Italian, Dutch and Portuguese.

Patterns are written folded: small letters, no accents, single spaces. A leading `*` allows any start, for
the compounds of German and Dutch.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

UNIT_WORDS = {
    "year": "year|yr|fy|cy|*jahr|annee|an|ano|anio|anno|*jaar|exercice|ejercicio|rok|ar",
    "quarter": "quarter|qtr|quartal|trimestre|trim|kwartaal",
    "month": "month|mon|mth|*monat|mois|mes|mese|maand|miesiac|manad",
    "week": "*week|wk|kw|cw|*woche|semaine|sem|semana|settimana|tydzien|vecka|uge|uke",
    "day": "day|tag|jour|dia|giorno|dag",
    "period": "period|periods|per|*periode|periodo|zeitraum|bucket|step|horizon|stage|season|^t$",
}
_SETTINGS = {
    "holding_basis": "holding basis",
    "setup_cost": r"(set ?up|order(ing)?|fixed|changeover) costs?|set ?up|(ru|rue)st\w*kosten|fixkosten|"
    r"bestell?kosten|(om|in)stelkosten|cout (de )?(lancement|commande|fixe)|"
    r"c[ou]st[eo] (de |di )?(preparacion|preparacao|pedido|set ?up|fijo|fixo|fisso|attrezzaggio|ordine)",
    "holding_cost": r"(holding|carrying|storage|inventory) costs?|holding|lager\w*kosten\w*|"
    r"(voorraad|opslag)kosten|cout (de )?(stockage|possession)|c[ou]st[eo] (de |di )?"
    r"(almacen\w*|manten\w*|inventario|armazen\w*|estoc\w*|estoque|manutencao|stoccaggio|giacenza)",
    "unit_cost": r"(unit|production|variable|purchase|standard|std) costs?|cost per unit|^costs?$|"
    r"(stu|stue)ckkosten|(herstell|produktions|productie)kosten|kostprijs|cout (unitaire|de production)|"
    r"c[ou]st[eo] (unitario|de produccion|de producao|di produzione)",
    "service_level": r"service level|^service$|service ?(grad|graad|niveau)|(niveau|taux) de service|"
    r"nivel de servi[cç]i?o|livello di servizio",
    "initial_stock": r"(initial|opening|starting|start|current) (stock|inventory)|on hand|"
    r"^(stock|inventory|bestand|voorraad|estoque|giacenza)$|(anfangs|lager)bestand|beginvoorraad|"
    r"(stock|inventario|estoque|giacenza|scorta) ini[tcz]iale?",
    "receipts": r"receipts|on order|zugange|receptions|recepciones|ontvangsten|recebimentos",
    "lead_time": r"lead ?time|*beschaffungszeit|lieferzeit|vorlaufzeit|delai|plazo|levertijd|prazo|"
    r"tempo di consegna",
    "capacity": r"capacity|*kapazitae?t|capacite|capacidade?|capacita|capaciteit",
    "min_lot": r"min(imum)? (lot|order|batch)|moq|size minimum|mindest(los|menge|bestell)\w*|"
    r"lot(e|to)? minim\w*|minimale (serie|bestel)\w*",
    "lot_multiple": r"multiple|multiplo|pack size|rundungswert|vielfaches|veelvoud",
}
SETTINGS = tuple(_SETTINGS)
# The first role that matches wins.
_ROLES = {
    **_SETTINGS,
    "probability": r"probabilit\w*|probs?|probabilidade?|proba|likelihood|chance|*wahrscheinlichkeit|kans|"
    r"waarschijnlijkheid|^(p|pr)$",
    "weight": r"weights?|*gewicht|gewichtung|poids|ponderation|peso|weging",
    "firm": r"firm|is firm|^(fixed|confirmed|known)( demand| orders)?$|fest|fix|ferme|firme|confermato|vast",
    "money": r"\w*price\w*|revenue|turnover|costs?|margin|profit|discount|tax|vat|cogs|freight|usd|eur|gbp|"
    r"(sales|net|gross|total|order|line|invoice) (value|amount)|*preis|*umsatz|*betrag|*kosten|\w+wert|prix|"
    r"montant|chiffre d affaires|ca|precio|importe|ingresos|prezzo|importo|fatturato|*prijs|omzet|bedrag|"
    r"preco|receita|faturamento|valor total",
    "date": r"\w*date|dates|^ds$|^dt$|*datum|fecha|^data\b.*|*termin|^due$|timestamp|datetime|"
    r"(created|ordered|shipped|delivered) (at|on)|year ?month|yyyymm",
    "clock": r"^(time|hour|uhrzeit|zeit|heure|hora|ora|tijd)$",
    "calendar": r"weekday|day of (the )?(week|year)|dow|wochentag|cutoff",
    **{unit: f"({words})$" for unit, words in UNIT_WORDS.items()},
    "quantity": r"quantit\w+|qty\w*|\w+qty|qte|q ?ta|qtde?|units|pieces|pcs|cases|volumen?|demand[ae]?|*menge|"
    r"*bedarf|nachfrage|*anzahl|(stu|stue)ck(zahl)?|quantite|cantidad|unidades|quantita|domanda|pezzi|"
    r"aantal|hoeveelheid|vraag|stuks|quantidade|procura|ilosc|antal",
    "code": r"(order|invoice)(id|no|number|linenumber)?|transaction|ticket|receipt|document|line|row|index|idx|rownames|position|pos|"
    r"batch|priority|*auftrag\w*|*beleg\w*|rechnung\w*|bestell(ung|nummer|nr)|commande|facture|pedido|factura|ordine|"
    r"fattura|ordernummer|factuur\w*|nota fiscal|unnamed|zip|postcode",
    "party": r"customer\w*|client|cliente|kunden?\w*|klant\w*|supplier|vendor|salesperson|rep|account|user",
    "group": r"product ?line|category|family|group|segmento?|class|brand|department|dept|channel|*gruppe|kategorie|famille|"
    r"categorie|categoria|familia|famiglia|*groep|marca|marke",
    "place": r"location|store|shop|site|plant|warehouse|region|country|state|city|branch|werk|lager|filiale|"
    r"standort|land|magasin|depot|pays|tienda|almacen|pais|negozio|magazzino|winkel|loja|estado",
    "measure": r"^(key ?figure|measure|metric|version|kennzahl|indicator|indicateur|data type)$",
    "status": r"status|type|typ|tipo|statut|stato|uom|unit|einheit|currency|comments?|notes?|remarks?|bemerkung",
    "description": r"description|desc|*bezeichnung|*beschreibung|\w*text|designation|libelle|descripcion|"
    r"descrizione|omschrijving|descricao",
    "scenario": r"scenarios?|scenari|scen|szenario|szenarien|escenarios?|cenarios?|"
    r"^(case|path|sample|sim|simulation|draw|run|fall|cas|caso)$",
    "item": r"items?|skus?|products?|parts?|articles?|material\w*|unique id|series|ean|upc|gtin|"
    r"stock code|matnr|artikel\w*|art|produ[kc]t(?!ion|ie)\w*|teil\w*|produit|reference|ref|articulo|referencia|"
    r"articolo|prodotto|produto|artigo|(item|sku|part)(id|no|code|name|number)",
    "forecast": r"forecasts?|forecasted|fcst|fc|yhat\d?|y hat|predicted|predictions?|pred|*prognose|"
    r"previsions?|previsione|previsao|pronostico|voorspelling|(auto ?)?(arima|ets|theta|ces|tbats|mfles)|"
    r"(seasonal )?naive|croston\w*|holt( winters)?|mstl|adida|imapa|tsb|time ?gpt|prophet",
    "sales": r"production|sales?|sold|orders|ordered|shipments|shipped|usage|consumption|actuals?|*absatz|verkauf\w*|"
    r"*verbrauch|ventes?|consommation|ventas?|consumo|vendite|venduto|verkoop|verkopen|verkocht|afzet|"
    r"verbruik|vendas?|sprzedaz|^(y|ist)$",
    "value": r"values?|amount|count|wert|valeur|valore?|waarde|^(n|x)$",
    "total": r"(grand |sub ?)?totals?|sum|*summe|gesamt\w*|insgesamt|*ergebnis|totale|totaux|totaal|"
    r"eindtotaal|subtotaal|somme|suma|soma|ytd|cumul\w*|kumul\w*|^all$",
    "statistic": r"min|max|minimum|maximum|mean|average|avg|median|std|stdev|sd|normali[sz]ed|mittelwert|"
    r"durchschnitt|moyenne|media|promedio|gemiddelde?|share|percent|pct|growth|change|yoy|variance|error",
    "other": r"^(is )?(promo(tion)?|holiday|temperature|temp|flag|rank|abc|open)( flag)?$|stock|inventory",
}
TIMES = ("date", *UNIT_WORDS)
DEMAND = ("quantity", "sales", "value")
_FILLER = re.compile(
    r"\b(per|pro|par|por|je) (unit|period|day|week|month|year|stuck|monat|woche|mois|mes)\b(?<!cost per unit)|"
    r"(?<!unique )\b(id|no|nr|num|number|nummer|numero|name|naam|nom|nome|nombre|cod|code|codigo|codice|"
    r"(key|label)$|of year|ending|starting|commencing|beginning|fiscal|calendar|iso)\b|(?<=week|onth|riod) (start|end)\b"
)
_NAME = re.compile(r"(name|id|code|key|naam|nom|nome|nombre|codigo|codice|variable)")
_SCENARIO_NAME = re.compile(
    r"\b(low|high|base\w*|basis\w*|mid|medium|normal|expected|likely|worst|best|upside|downside|weak|strong|"
    r"(optim|ottim|otim|pessim|pesim|real)ist\w*|boom|recession|slump|bull|bear|conservative|aggressive|"
    r"s[cz]enari\w*|scen|escenario|cenario|case|niedrig|mittel|hoch|bas|basse|haute?|moyen|faible|fort|"
    r"baj[oa]|alt[oa]|medio|bass[oa]|baix[oa]|laag|midden|hoog)\b|^(s|sc|sim|path|sample|draw|run) \d+$"
)


class Role(NamedTuple):
    name: str  # "" when the heading is not known
    exact: bool = False  # the heading says nothing else: "Product", but not "Product A"


def pattern(words: str) -> re.Pattern[str]:
    return re.compile(r"\b(?:" + re.sub(r"(?<![^|(])\*", r"\\w*", words) + r")\b")


_PATTERNS = {role: pattern(words) for role, words in _ROLES.items()}


def fold(text: str) -> str:
    """ "OrderQty_2" and "order qty 2" fold alike."""
    text = unicodedata.normalize("NFKD", text[:200])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"[\u0300-\u036f]", "", text))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def role(heading: str) -> Role:
    return _role(re.sub(r"\d+", "0", heading))  # numbered headings share one look-up


@lru_cache(maxsize=4096)
def _role(heading: str) -> Role:
    words = fold(re.sub(r"(?<=.)[(\[].*?[)\]]", "", heading))
    if _NAME.fullmatch(words):
        return Role("name", True)
    core = " ".join(_FILLER.sub("", words).split())
    if words == "stock code":
        return Role("item", True)
    found = next((name for name, known in _PATTERNS.items() if known.search(core)), "")
    if found in ("code", "party", "group", "place", "item"):  # "Store sales" are sales
        last = re.sub(r"ref(erence)?$", "", core.rsplit(" ", 1)[-1])
        found = next(
            (name for name in ("forecast", "sales", "item") if _PATTERNS[name].fullmatch(last)), found
        )
    if not found:
        return Role("code", True) if words and not core else Role("")
    return Role(found, bool(_PATTERNS[found].fullmatch(core)) or (core != words and "0" not in core))


def is_total(text: str) -> bool:
    return role(text) == ("total", True) and not re.search(r"\d", text)


def mentions(name: str, text: str) -> bool:
    """Whether a word of the role `name` is in the text, whatever else it says."""
    return bool(_PATTERNS[name].search(fold(text)))


def is_scenario_name(text: str) -> bool:
    return bool(_SCENARIO_NAME.search(fold(text)))


def name_scenarios(names: list[str]) -> bool:
    """Whether these read like Low, Base, High or s1, s2, s3."""
    some = names[:50]
    has_base = any(fold(name) in ("base", "baseline", "base case") for name in some)
    return has_base or sum(map(is_scenario_name, some)) >= max(2, len(some) / 2)
