"""The words of headings, from which `roles` tells what a column holds.

English, German, French, Spanish, Italian, Dutch and Portuguese come first in each entry, and then the
commonest words of further languages. An entry is written as `folding.pattern` takes it.
"""

PERIOD_WORDS = {
    "year": "year|yr|fy|cy|*jahr|annee|an|ano|anio|anno|*jaar|exercice|ejercicio|rok|ar|"
    r"год|года|г|рік|yıl|tahun|vuosi|年|年度|년",
    "quarter": "quarter|qtr|quartal|trimestre|trim|kwartaal",
    "month": "month|mon|mth|*monat|mois|mes|mese|maand|miesiac|manad|"
    r"ay|месяц|місяць|měsíc|kuukausi|bulan|tháng|thg|月|月份|월",
    "week": "*week|wk|kw|cw|*woche|semaine|sem|semana|settimana|tydzien|vecka|uge|uke|"
    r"неделя|тиждень|hafta|týden|viikko|周|週",
    "day": "day|tag|jour|dia|giorno|dag|日|일",
    "period": "period|periods|per|*periode|periodo|zeitraum|bucket|step|horizon|stage|season|^t$",
}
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
    rf"{_COST_OF}(preparacion|preparacao|pedi(do|r)|set ?up|fijo|fixo|fisso|attrezzaggio|ord[ei]n\w*)|"
    r"(стоимость|затраты на) (размещени\w заказа|переналадк\w)|затраты на заказ|"
    r"koszt (zamówienia|przezbrojenia)|(sipariş|hazırlık) maliyeti|(订货|订购|准备)成本|"
    r"(発注|段取り?)費用?",
    "holding_cost": r"(holding|carrying|carry|storage|inventory) (costs?|rate|charge)|holding|carrying|"
    r"(taxa|tasa|tasso) d[ei] (armazen\w*|almacen\w*|manten\w*|manutencao|posse\w*|posesion|giacenza)|"
    r"lager\w*(kosten|zins)\w*|taux de (possession|stockage)|(стоимость|затраты на) хранени\w|"
    rf"(voorraad|opslag)kosten|cout (de )?(stockage|possession)|{_COST_OF}"
    r"(almacen\w*|manten\w*|inventario|armazen\w*|estoc\w*|estoque|manutencao|posesion|stoccaggio|giacenza)|"
    r"koszt (utrzymania|magazynowania)|(elde tutma|stok tutma|depolama) maliyeti|*(持有|储存|保管)成本|"
    r"*(保管|在庫維持)費\w*",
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
    r"(stock|inventario|estoque|giacenza|scorta) ini[tcz]iale?|"
    r"^((начальный|текущий) )?остаток( на складе)?$|(stan|zapas) początkowy|(mevcut|başlangıç) sto\w+|"
    r"(期初|现有|当前)库存|(期首|現)在庫",
    "receipts": r"receipts|on order|zugange|receptions|recepciones|ontvangsten|recebimentos",
    "lead_time": r"lead ?times?|^lt( days| weeks)?$|(lead|delivery) (days|weeks)|replenishment time|wbz|"
    r"dias de entrega|*beschaffungszeit|*lieferzeit|vorlaufzeit|delai|plazo|levertijd|prazo|"
    r"tempo (di consegna|de entrega)|tiempo de entrega|deliv(ery)? time|срок поставки|"
    r"czas (dostawy|realizacji)|(tedarik|teslim) süresi|*提前期\w*|*リードタイム\w*",
    "capacity": r"capacity|*kapazitae?t|capacite|capacidade?|capacita|capaciteit",
    "min_lot": r"min(imum)? (lot|order|batch)|moq|size minimum|mindest(los|menge|bestell)\w*|"
    r"lot(e|to)? minim\w*|minimale (serie|bestel)\w*",
    "lot_multiple": r"multiple|multiplo|pack size|case pack|rounding value|rundungswert|vielfaches|veelvoud|"
    r"^(vpe|verpackungseinheit)$",
}
ALL_TOGETHER = "all (products|items|skus|parts|stores|regions|customers)"
FURTHER_TOTALS = "итого|всего|разом|toplam|razem|celkem|summa|yhteensä|合计|总计|合計|합계"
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
    r"*prijs|omzet|bedrag|preco|receita|faturamento|valor (total|unitario)|"
    r"цена|цены|ціна|сумма|выручка|стоимость|fiyat[ıi]?|tutarı?|ciro|cena|wartość|przychód|tržby|pris|"
    r"belopp|hinta|harga|*单价|*価格|*価|*价格|*金额|*金額|*销售额|*売上高|단가|가격|금액|*利润|*利益|"
    r"прибыль|zysk|laba|egységár|preț|τιμή|giá|ราคา|السعر|قیمت|מחיר|cijena|kaina",
    "date": r"*date|dates|^ds$|^dt$|*datum|fecha|^data\b.*|*termin|^due$|timestamp|datetime|"
    r"(created|ordered|shipped|delivered) (at|on)|year ?month|yyyymm|"
    r"дата|tarihi?|dato|päivämäärä|tanggal|ngày|*日期|*日付|날짜|일자",
    "clock": r"^(time|hour|uhrzeit|zeit|heure|hora|ora|tijd)$",
    "calendar": r"weekday|day of (the )?(week|year)|dow|wochentag|cutoff|horizon (day|week|month|step)s?",
    **{unit: f"({words})$" for unit, words in PERIOD_WORDS.items()},
    "quantity": r"quantit\w+|qty\w*|*qty|qte|q ?ta|qtde?|cnt|units|pieces|pcs|cases|volumen?|demand[ae]?|"
    r"*menge|*bedarf|nachfrage|*anzahl|stue?ck(zahl)?|cantidad|unidades|domanda|pezzi|aantal|hoeveelheid|"
    r"unit sales|vraag|stuks|quantidade|procura|ilosc|antal|"
    r"количество|кол во|кількість|miktarı?|aded?i|adet|liczba|množství|počet|antall|määrä|mennyiség|"
    r"cantitate|jumlah|số lượng|*数量|*销量|*個数|*販売数|*수량|판매량|*出荷数|darab|ποσότητα|τεμάχια|"
    r"količina|kiekis|จำนวน|الكمية|تعداد|כמות",
    "code": r"(payment|bank|shipping|shipment|delivery|tracking|external|booking|your|our|po) ref(erence)?|"
    r"(order|invoice)(id|no|number|linenumber)?|transaction|ticket|receipt|document|line|row|index|"
    r"idx|rownames|position|pos|batch|priority|*auftrag\w*|*beleg\w*|rechnung\w*|bestell(ung|nummer|nr)|"
    r"commande|facture|pedido|factura|ordine|fattura|ordernummer|factuur\w*|nota fiscal|unnamed|zip|postcode",
    "party": r"customer\w*|client|cliente|kunden?\w*|klant\w*|supplier|vendor|salesperson|rep|account|user|"
    r"клиент|покупатель|контрагент|müşteri|klient|zákazník|kund|asiakas|pelanggan|*客户|*顧客|고객",
    "group": r"product ?line|category|family|group|segmento?|class|brand|department|dept|channel|*gruppe|"
    r"kategorie|famille|categorie|categoria|familia|famiglia|*groep|marca|marke|"
    r"категория|группа|kategori|kategoria|类别|分類",
    "place": r"location|store|shop|site|plant|warehouse|region|country|state|city|branch|werk|lager|filiale|"
    r"standort|land|magasin|depot|pays|tienda|almacen|pais|negozio|magazzino|winkel|loja|estado|"
    r"склад|магазин|регион|город|depo|mağaza|şube|bölge|magazyn|sklep|sklad|butik|gudang|toko|仓库|门店|"
    r"店舗|倉庫|매장",
    "measure": r"^(key ?figure|measure|metric|version|kennzahl|indicator|indicateur|data type)$|"
    r"^(показатель|показник|measures|mesure|medida|misura|gösterge|指标)$",
    "status": r"status|type|typ|tipo|statut|stato|uom|unit|einheit|currency|comments?|notes?|remarks?|"
    r"bemerkung|gender|payment|method|movement|bewegungsart",
    "description": r"description|desc|*bezeichnung|*beschreibung|*text|designation|libelle|descripcion|"
    r"descrizione|omschrijving|descricao|"
    r"наименование|название|назва|nazwa|název|açıklama|名称|品名",
    "scenario": r"scenarios?|scenari|scen|szenario|szenarien|escenarios?|cenarios?|"
    r"^(case|path|sample|sim|simulation|draw|run|fall|cas|caso)$",
    "item": r"items?|skus?|parts?|articles?|material\w*|series|ean|upc|gtin|matnr|artikel\w*|art|teil\w*|"
    r"produ[kc]t(?!ion|ie)\w*|produit|reference|ref|articulo|referencia|articolo|prodotto|produto|artigo|"
    r"(item|sku|part)(id|no|code|name|number)|lineitem|"
    r"товар[ау]?|артикул|номенклатура|продукт|ürün|malzeme|stok kodu|towaru?|προϊόν|zboží|výrobek|vara|"
    r"vare|tuote|termék|produs|barang|produk|sản phẩm|商品\w*|产品\w*|製品\w*|品目\w*|品番|物料\w*|"
    r"상품\w*|품목\w*",
    "forecast": r"(expected|planned|projected) (demand|sales)|gross requirements?|plan\w*bedarf|"
    r"projected (units|qty|quantity|volume)|(demand|sales) projections?|"
    r"^(projection|proyeccion|projecao)$|(demanda|ventas?|vendas?) pro(yec|je)tadas?|"
    r"forecasts?|forecasted|fcst|fc|yhat|y hat|predicted|predictions?|pred|*prognose|*vorhersage|"
    r"previsions?|previsione|previsao|pronostico|voorspelling|(auto ?)?(arima|ets|theta|ces|tbats|mfles)|"
    r"pronosticad[ao]s?|previst[ao]s?|prevue?s?|prognostiziert\w*|"
    r"(seasonal )?naive|croston\w*|holt( winters)?|mstl|adida|imapa|tsb|time ?gpt|prophet|"
    r"прогноз\w?|tahmini?|prognoz\w?|prognos|ennuste|*预测\w*|*予測\w*|*예측\w*|peramalan|ramalan|dự báo|"
    r"prakiraan|előrejelzés|předpověď|πρόβλεψη|napoved|תחזית|التنبؤ",
    "sales": r"production|sales?|sold|orders|ordered|shipments|shipped|usage|consumption|actuals?|*absatz|"
    r"^(issues?|issued|out|abgang|sorties?|salidas?|saidas?|расход)$|"
    r"verkauf\w*|*verbrauch|ventes?|consommation|ventas?|consumo|vendite|venduto|verkoop|verkopen|verkocht|"
    r"afzet|verbruik|vendas?|sprzedaz|^(y|ist)$|"
    r"продажи|продано|отгрузка|спрос|satış(lar)?|talep|prodej|försäljning|salg|myynti|penjualan|terjual|"
    r"πωλήσεις|értékesítés|eladás|vânzări|prodaja|predaj|продажі|売上数?|판매|[実实][際績际]\w*",
    "value": r"values?|amount|count|wert|valeur|valore?|waarde|^(n|x)$",
    "total": r"(grand |sub ?)?totals?|sum|*summe|gesamt\w*|insgesamt|*ergebnis|totale|totaux|totaal|"
    r"total (general|geral)|eindtotaal|subtotaal|somme|suma|soma|ytd|cumul\w*|kumul\w*|^all$|"
    rf"{FURTHER_TOTALS}",
    "statistic": r"min|max|minimum|maximum|mean|average|avg|median|std|stdev|sd|normali[sz]ed|mittelwert|"
    r"durchschnitt|moyenne|media|promedio|gemiddelde?|share|percent|pct|growth|change|yoy|variance|error",
    "event": r"^(is )?(promo(tion)?|holiday)( flag)?$",  # a scenario, unless it is a yes-or-no column
    "other": r"^(temperature|temp|flag|rank|abc|open|balance|saldo)$|stock|inventory|"
    r"остаток|остатки|запас|залишок|stok|zapas|zásoba|varasto|库存|在庫|재고|*在庫数?|készlet|stoc|"
    r"απόθεμα|tồn kho|المخزون|موجودی|מלאי|zaliha",
}
PRICE = (
    r"*price\w*|*preis\w*|prix|precio|prezzo|*prijs|preco|цена|ціна|cena|fiyat[ıi]?|pris|harga|*[单単][价価]"
)
PRODUCT_GROUP = (
    r"(product|item|article|material) ?(line|category|sub ?category|family|group|type|class|range)( name)?|"
    r"(produkt|artikel|waren)(linie|gruppe|familie|kategorie)|(linea|ligne|linha|gamme) d[ei] prod\w+"
)
NAME = "name|naam|nom|nome|nombre"
KEY = "id|no|nr|num|number|nummer|numero|cod|code|codigo|codice|kod|kodu|kode|код"
# Words that do not change a heading's role: "Item no.", "Week ending", "Cost per unit".
FILLER = (
    r"(per|pro|par|por|je) (unit|period|day|week|month|year|stuck|monat|woche|mois|mes)|"
    rf"{NAME}|{KEY}|(key|label)$|of year|ending|starting|commencing|beginning|fiscal|calendar|iso|"
    r"(?<=week |onth |riod )(start|end)"
)
