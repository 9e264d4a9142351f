"""The words of headings, in English, German, French, Spanish, Italian, Dutch and Portuguese.

Each entry is a pattern for whole words, written folded: small letters, no accents, single spaces. A leading
`*` allows any start, for the compounds of German and Dutch.
"""

from slscc_core.reading.values.further_words import (
    FURTHER_ROLES,
    FURTHER_SETTINGS,
    FURTHER_TIMES,
    FURTHER_UNITS,
)

UNIT_WORDS = {
    "year": "year|yr|fy|cy|*jahr|annee|an|ano|anio|anno|*jaar|exercice|ejercicio|rok|ar",
    "quarter": "quarter|qtr|quartal|trimestre|trim|kwartaal",
    "month": "month|mon|mth|*monat|mois|mes|mese|maand|miesiac|manad",
    "week": "*week|wk|kw|cw|*woche|semaine|sem|semana|settimana|tydzien|vecka|uge|uke",
    "day": "day|tag|jour|dia|giorno|dag",
    "period": "period|periods|per|*periode|periodo|zeitraum|bucket|step|horizon|stage|season|^t$",
}
UNIT_WORDS |= {unit: f"{UNIT_WORDS[unit]}|{words}" for unit, words in FURTHER_UNITS.items()}
_COST_OF = "c[ou]st[eo] (d[eio] |del |por )?"
SETTING_WORDS = {
    "holding_basis": "holding basis",
    "policy": r"^((order(ing)?|stock|inventory|replenishment) )?policy$|^(bestell?|lager)politik$|"
    r"^(politique|politica|bestelbeleid)$",
    "fill_rate": r"fill ?rate|beta service\w*( level)?|lieferbereitschaft\w*|mengenservicegrad|"
    r"taux de (remplissage|satisfaction)|tasa de (llenado|servicio)|taxa de atendimento|tasso di evasione",
    "shortage_cost": r"(shortage|back ?order|backlog|stock ?out|penalty) (costs?|penalty)|fehlmengenkosten|"
    rf"(tekort|nalever)kosten|cout (de )?(rupture|penurie)|"
    rf"{_COST_OF}(rotura|ruptura|escasez|faltantes?|falta|rottura)",
    "setup_cost": r"(set ?up|(re)?order(ing)?|po|fixed|changeover) costs?|set ?up|"
    r"cost (per|of) (order(ing)?|set ?up|run|batch)|cout de passation|"
    r"rue?st\w*kosten|fixkosten|bestell?kosten|(om|in)stelkosten|cout (de )?(lancement|commande|fixe)|"
    rf"{_COST_OF}(preparacion|preparacao|pedi(do|r)|set ?up|fijo|fixo|fisso|attrezzaggio|ord[ei]n\w*)",
    "holding_cost": r"(holding|carrying|carry|storage|inventory) (costs?|rate|charge)|holding|carrying|"
    r"(taxa|tasa|tasso) d[ei] (armazen\w*|almacen\w*|manten\w*|manutencao|posse\w*|posesion|giacenza)|"
    r"lager\w*(kosten|zins)\w*|taux de (possession|stockage)|(стоимость|затраты на) хранени\w|"
    rf"(voorraad|opslag)kosten|cout (de )?(stockage|possession)|{_COST_OF}"
    r"(almacen\w*|manten\w*|inventario|armazen\w*|estoc\w*|estoque|manutencao|posesion|stoccaggio|giacenza)",
    "unit_cost": r"(unit|item|landed|production|variable|purchase|standard|std) costs?|^costs?$|"
    r"^(average|avg|last|last direct) (unit )?cost$|moving (average |avg )?price|gleitender preis|"
    r"(gld|verrechnungs|standard) ?preis|cout moyen|c[ou]st[eo] (medio|promedio)|"
    r"^cost per item$|^unit value$|stue?ckkosten|"
    r"(cost|purchase|purchasing|buy|buying|standard) price|(einstands|einkaufs|ek ?)preis|inkoopprijs|"
    r"prix (de revient|d achat)|pre[cz]+i?o (de |di |d )?(c[ou]st[eo]|compra|acquisto)|себестоимость|"
    r"(herstell|produktions|productie)kosten|kostprijs|cout (unitaire|de production)|"
    rf"{_COST_OF}(unitario|produccion|producao|produzione)",
    "service_level": r"service level|^service$|service ?(grad|graad|niveau)|(niveau|taux) de service|"
    r"nivel de servici?o|livello di servizio",
    "initial_stock": r"(initial|opening|starting|start|current) (stock|inventory)|on ?hand|[qs]oh|"
    r"^(stock|inventory) (quantity|qty|level|units)$|^((quantity|qty|units) )?in stock$|"
    r"^unrestricted( use)?( stock)?$|^frei verwendbar$|beginning (stock|inventory)|"
    r"^available (stock|qty|quantity)$|^opening balance$|"
    r"^(stock (actual|actuel|disponible)|estoque atual|existencias?)$|"
    r"^(stock|inventory|bestand|voorraad|estoque|giacenza)$|(anfangs|lager)bestand|beginvoorraad|"
    r"(stock|inventario|estoque|giacenza|scorta) ini[tcz]iale?",
    "receipts": r"receipts|on order|zugange|receptions|recepciones|ontvangsten|recebimentos",
    "lead_time": r"lead ?times?|^lt( days| weeks)?$|(lead|delivery) (days|weeks)|replenishment time|wbz|"
    r"dias de entrega|*beschaffungszeit|*lieferzeit|vorlaufzeit|delai|plazo|levertijd|prazo|"
    r"tempo (di consegna|de entrega)|tiempo de entrega|deliv(ery)? time|срок поставки",
    "capacity": r"capacity|*kapazitae?t|capacite|capacidade?|capacita|capaciteit",
    "min_lot": r"min(imum)? (lot|order|batch)|moq|size minimum|mindest(los|menge|bestell)\w*|"
    r"lot(e|to)? minim\w*|minimale (serie|bestel)\w*",
    "lot_multiple": r"multiple|multiplo|pack size|case pack|rounding value|rundungswert|vielfaches|veelvoud|"
    r"^(vpe|verpackungseinheit)$",
}
SETTING_WORDS |= {key: f"{SETTING_WORDS[key]}|{words}" for key, words in FURTHER_SETTINGS.items()}
# The first role that matches wins, and the settings come before these.
ROLES = {
    "probability": r"probabilit\w*|probs?|probabilidade?|proba|likelihood|chance|*wahrscheinlichkeit|kans|"
    r"waarschijnlijkheid|^(p|pr)$",
    "weight": r"weights?|*gewicht|gewichtung|poids|ponderation|peso|weging",
    "firm": r"(is )?firm( demand| orders?)?|^(fixed|confirmed|known)( demand| orders)?$|"
    r"^(fest|fix|ferme|firme|confermato|vast)$",
    "money": r"*price\w*|revenue|turnover|costs?|margin|profit|discount|tax|vat|cogs|freight|money|usd|eur|"
    r"gbp|untaxed|asp|"
    r"(sales|net|gross|total|order|line|invoice) (value|amount)|*preis|*umsatz|*betrag|*kosten|\w+wert|"
    r"prix|montant|chiffre d affaires|^ca( ht| ttc)?$|precio|importe|ingresos|prezzo|importo|fatturato|"
    r"*prijs|omzet|bedrag|preco|receita|faturamento|valor (total|unitario)",
    "date": r"*date|dates|^ds$|^dt$|*datum|fecha|^data\b.*|*termin|^due$|timestamp|datetime|"
    r"(created|ordered|shipped|delivered) (at|on)|year ?month|yyyymm",
    "clock": r"^(time|hour|uhrzeit|zeit|heure|hora|ora|tijd)$",
    "calendar": r"weekday|day of (the )?(week|year)|dow|wochentag|cutoff|horizon (day|week|month|step)s?",
    **{unit: f"({words})$" for unit, words in UNIT_WORDS.items()},
    "quantity": r"quantit\w+|qty\w*|*qty|qte|q ?ta|qtde?|cnt|units|pieces|pcs|cases|volumen?|demand[ae]?|"
    r"*menge|*bedarf|nachfrage|*anzahl|stue?ck(zahl)?|cantidad|unidades|domanda|pezzi|aantal|hoeveelheid|"
    r"unit sales|vraag|stuks|quantidade|procura|ilosc|antal",
    "code": r"(payment|bank|shipping|shipment|delivery|tracking|external|booking|your|our|po) ref(erence)?|"
    r"(order|invoice)(id|no|number|linenumber)?|transaction|ticket|receipt|document|line|row|index|"
    r"idx|rownames|position|pos|batch|priority|*auftrag\w*|*beleg\w*|rechnung\w*|bestell(ung|nummer|nr)|"
    r"commande|facture|pedido|factura|ordine|fattura|ordernummer|factuur\w*|nota fiscal|unnamed|zip|postcode",
    "party": r"customer\w*|client|cliente|kunden?\w*|klant\w*|supplier|vendor|salesperson|rep|account|user",
    "group": r"product ?line|category|family|group|segmento?|class|brand|department|dept|channel|*gruppe|"
    r"kategorie|famille|categorie|categoria|familia|famiglia|*groep|marca|marke",
    "place": r"location|store|shop|site|plant|warehouse|region|country|state|city|branch|werk|lager|filiale|"
    r"standort|land|magasin|depot|pays|tienda|almacen|pais|negozio|magazzino|winkel|loja|estado",
    "measure": r"^(key ?figure|measure|metric|version|kennzahl|indicator|indicateur|data type)$",
    "status": r"status|type|typ|tipo|statut|stato|uom|unit|einheit|currency|comments?|notes?|remarks?|"
    r"bemerkung|gender|payment|method|movement|bewegungsart",
    "description": r"description|desc|*bezeichnung|*beschreibung|*text|designation|libelle|descripcion|"
    r"descrizione|omschrijving|descricao",
    "scenario": r"scenarios?|scenari|scen|szenario|szenarien|escenarios?|cenarios?|"
    r"^(case|path|sample|sim|simulation|draw|run|fall|cas|caso)$",
    "item": r"items?|skus?|parts?|articles?|material\w*|series|ean|upc|gtin|matnr|artikel\w*|art|teil\w*|"
    r"produ[kc]t(?!ion|ie)\w*|produit|reference|ref|articulo|referencia|articolo|prodotto|produto|artigo|"
    r"(item|sku|part)(id|no|code|name|number)|lineitem",
    "forecast": r"(expected|planned|projected) (demand|sales)|gross requirements?|plan\w*bedarf|"
    r"projected (units|qty|quantity|volume)|(demand|sales) projections?|"
    r"^(projection|proyeccion|projecao)$|(demanda|ventas?|vendas?) pro(yec|je)tadas?|"
    r"forecasts?|forecasted|fcst|fc|yhat|y hat|predicted|predictions?|pred|*prognose|*vorhersage|"
    r"previsions?|previsione|previsao|pronostico|voorspelling|(auto ?)?(arima|ets|theta|ces|tbats|mfles)|"
    r"pronosticad[ao]s?|previst[ao]s?|prevue?s?|prognostiziert\w*|"
    r"(seasonal )?naive|croston\w*|holt( winters)?|mstl|adida|imapa|tsb|time ?gpt|prophet",
    "sales": r"production|sales?|sold|orders|ordered|shipments|shipped|usage|consumption|actuals?|*absatz|"
    r"^(issues?|issued|out|abgang|sorties?|salidas?|saidas?|расход)$|"
    r"verkauf\w*|*verbrauch|ventes?|consommation|ventas?|consumo|vendite|venduto|verkoop|verkopen|verkocht|"
    r"afzet|verbruik|vendas?|sprzedaz|^(y|ist)$",
    "value": r"values?|amount|count|wert|valeur|valore?|waarde|^(n|x)$",
    "total": r"(grand |sub ?)?totals?|sum|*summe|gesamt\w*|insgesamt|*ergebnis|totale|totaux|totaal|"
    r"total (general|geral)|eindtotaal|subtotaal|somme|suma|soma|ytd|cumul\w*|kumul\w*|^all$",
    "statistic": r"min|max|minimum|maximum|mean|average|avg|median|std|stdev|sd|normali[sz]ed|mittelwert|"
    r"durchschnitt|moyenne|media|promedio|gemiddelde?|share|percent|pct|growth|change|yoy|variance|error",
    "event": r"^(is )?(promo(tion)?|holiday)( flag)?$",  # a scenario, unless it is a yes-or-no column
    "other": r"^(temperature|temp|flag|rank|abc|open|balance|saldo)$|stock|inventory",
}
ROLES |= {role: f"{ROLES[role]}|{words}" for role, words in FURTHER_ROLES.items()}
# Shortest first, and working days before days.
TIME_UNITS = {
    "second": r"seconds?|secs?|sekunden?|secondes?|segundos?|secondi",
    "minute": r"minutes?|mins|minuten|minutos?|minuti",
    "hour": r"hours?|hourly|hrs?|stunden?|heures?|horas?|ore|uur|uren",
    "workday": r"(work|working|business) ?days?|wd|(arbeits|werk)tagen?|(arbeits|werk)tage?|werkdag(en)?|"
    r"jours? ouvr\w+|dias? (habiles|laborables|uteis)|giorni lavorativi|рабочих дн\w+",
    "day": r"days?|daily|(liefer|kalender|lager|\w+(lauf|ungs|ions|zeit)|bestell)?tage?n?|"
    r"tae?glich|jours?|dias?|diario|giorn[oi]|gg|dag(en)?|дн\w*|день|dni|gün",
    "week": r"weeks?|weekly|wks?|wochen?|woe?chentlich|semaines?|semanas?|semanal|settiman[ae]|"
    r"weken|недел\w+",
    "month": r"months?|monthly|mo|mths?|monat(en?|lich)?|mois|mensuel\w*|mes(es|e|i)?|mensua?l|mensal|"
    r"maand(en)?|месяц\w*|мес",
    "quarter": r"quarters?|quarterly|quartale?|trimestres?|kwartaal",
    "year": r"years?|yearly|yrs?|annual\w*|annum|p a|pa|jahre?n?|jae?hrlich\w*|ans|an$|par an|annees?|"
    r"annuel\w*|anos?|anual|ann[oi]|annuo|jaar\w*|год\w*",
    "period": r"periods?|perioden?|periodes?|periodos?|periodi",
}
TIME_UNITS |= {unit: f"{TIME_UNITS[unit]}|{words}" for unit, words in FURTHER_TIMES.items()}
SHARE = r"rate|ratio|share|fraction|factor|charge|interest|*satz|*zins|taux|tasa|taxa|tasso|ставка"
PERCENT = r"percent\w*|per cent|pct|perc|prozent|pourcent\w*|porcent\w*|procent"
MONEY_SIGNS = r"usd|eur|euros?|gbp|chf|dollars?"
PRICE = (
    r"*price\w*|*preis\w*|prix|precio|prezzo|*prijs|preco|цена|ціна|cena|fiyat[ıi]?|pris|harga|*[单単][价価]"
)
PRODUCT_GROUP = (
    r"(product|item|article|material) ?(line|category|sub ?category|family|group|type|class|range)( name)?|"
    r"(produkt|artikel|waren)(linie|gruppe|familie|kategorie)|(linea|ligne|linha|gamme) d[ei] prod\w+"
)
MOVEMENTS = r"(movement|mvmt|mvt|entry) type|mv ?t|bwart|bwa|bewegungsart|tipo (de |di )?movimi?ento"
TYPES = (
    r"type|kind|reason|movement|operation|typ|(buchungs|beleg|bewegungs)art|vorgang|"
    r"tipo|motivo|mouvement|тип|операци\w|jenis"
)
SCHEDULED = r"mps|atp|available to promise|projected (on hand|available|inventory)|master schedule"
RECEIPTS = (
    r"(stock |goods )?(in|receipts?|received|inbound)|purchases?|gr|(waren)?eingang|zugang|entrees?|achat|"
    r"entradas?|compra|entrata|carico|ontvangst|inkoop|приход|поступление|giriş|przyjęcie|入库|入庫|"
    r"rct( \w+)?|addition|restock\w*|replenish\w*|masuk|nhập|입고|příjem|inleverans"
)
ISSUES = (
    r"(stock |goods )?(out|issues?|issued|outbound)|sales?|sold|shipment|consumption|gi|(waren)?ausgang|"
    r"abgang|"
    r"verkauf|sorties?|vente|salidas?|venta|saidas?|venda|uscita|scarico|uitgifte|verkoop|расход|"
    r"продажа|çıkış|"
    r"wydanie|出库|出庫|"
    r"iss( \w+)?|usage|dispatch|deletion|removal|deduction|keluar|xuất|출고|výdej|uttag"
)
RETURNS = r"(return|retour|refund|credit|cancel|storn|gutschrift|devoluc|возврат)\w*|avoir|res[oi]|iade|zwrot"
BOOKED = (
    r"(customer|cust|client|firm|open|confirmed|committed|sales|actual) orders?(?! (no|id|number|date))|"
    r"booked|bookings|backlog|order book|committed|^firm$|kundenauftrae?ge?|auftragsbestand|"
    r"feste auftrae?ge|commandes? (clients?|fermes?)|carnet|"
    r"pedidos (de |en |em )?(clientes?|firmes?|carteira|comprometidos)|"
    r"ordini (dei )?client[ei]|portafoglio|klantorders|заказы (клиентов|покупателей)|zamówienia klientów|"
    r"müşteri sipariş\w*|受注\w*|客户订单"
)
ORDERS = (
    r"orders|actual demand|auftrae?ge|bestellungen|commandes|pedidos|encomendas|ordini|заказы|zamówienia|"
    r"sipariş\w*|订单|pesanan"
)
PLANNED = r"plan|planned|budget|soll|presupuesto|план"
NAME = "name|naam|nom|nome|nombre"
KEY = "id|no|nr|num|number|nummer|numero|cod|code|codigo|codice|kod|kodu|kode|код"
# Words that do not change a heading's role: "Item no.", "Week ending", "Cost per unit".
FILLER = (
    r"(per|pro|par|por|je) (unit|period|day|week|month|year|stuck|monat|woche|mois|mes)|"
    rf"{NAME}|{KEY}|(key|label)$|of year|ending|starting|commencing|beginning|fiscal|calendar|iso|"
    r"(?<=week |onth |riod )(start|end)"
)
SCENARIO_NAMES = (
    r"low|high|base\w*|basis\w*|mid|medium|normal|expected|likely|worst|best|upside|downside|weak|strong|"
    r"(optim|ottim|otim|pessim|pesim|real)ist\w*|boom|recession|slump|bull|bear|conservative|aggressive|"
    r"s[cz]enari\w*|scen|escenario|cenario|case|niedrig|mittel|hoch|bas|basse|haute?|moyen|faible|fort|"
    r"baj[oa]|alt[oa]|medio|bass[oa]|baix[oa]|laag|midden|hoog|^(s|sc|sim|path|sample|draw|run) \d+$"
)
