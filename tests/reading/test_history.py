from datetime import date

import pytest

from slscc_core.reading import Question
from tests.reading.helpers import noted, read, refusal, values

TWO_ITEMS = {
    "long": "item,date,qty\nA7,2024-01-01,10\nA7,2024-02-01,20\nA7,2024-03-01,30\n"
    "B8,2024-01-01,1\nB8,2024-02-01,2\nB8,2024-03-01,3",
    "down": "Month,A7,B8\n2024-01,10,1\n2024-02,20,2\n2024-03,30,3",
    "newest first": "Month,A7,B8\nMar 2024,30,3\nFeb 2024,20,2\nJan 2024,10,1",
    "across": "SKU,Jan-24,Feb-24,Mar-24\nA7,10,20,30\nB8,1,2,3",
    "across, newest first": "SKU,2024-03,2024-02,2024-01\nA7,30,20,10\nB8,3,2,1",
    "across with totals": "Sales report\nPrinted 05/04/2024\n\nItem,Description,Unit price,Jan 2024,Feb 2024,"
    "Mar 2024,Q1 2024,Total\nA7,Bolt,1.5,10,20,30,60,60\nB8,Nut,0.5,1,2,3,6,6\nTotal,,,11,22,33,66,66\n\n"
    "Source: ERP",
    "across with subtotals": "Family,Item,2024-01,2024-02,2024-03\nBolts,A7,10,20,30\nBolts Total,,10,20,30\n"
    "Nuts,B8,1,2,3\nNuts Total,,1,2,3\nGrand Total,,11,22,33",
    "across with a nameless sum": "Item,2024-01,2024-02,2024-03\nA7,10,20,30\nB8,1,2,3\n,11,22,33",
    "across with an average": "Item,2024-01,2024-02,2024-03\nA7,10,20,30\nB8,1,2,3\nAverage,5.5,11,16.5",
    "across with two measures": "Item,Jan 24 Qty,Jan 24 Value,Feb 24 Qty,Feb 24 Value,Mar 24 Qty,"
    "Mar 24 Value\n"
    "A7,10,99,20,99,30,99\nB8,1,9,2,9,3,9",
    "measures under periods": ",Jan 2024,,Feb 2024,,Mar 2024,\nItem,Qty,Revenue,Qty,Revenue,Qty,Revenue\n"
    "A7,10,99,20,99,30,99\nB8,1,9,2,9,3,9",
    "year above months": ",2024,,\nItem,Jan,Feb,Mar\nA7,10,20,30\nB8,1,2,3",
    "down with totals": "Month,A7,B8,Total\nJan 2024,10,1,11\nFeb 2024,20,2,22\nMar 2024,30,3,33\n"
    "Q1 2024,60,6,66\nTotal,60,6,66\nAverage,20,2,22",
    "Excel pivot": "Sum of Qty,Column Labels,,,\nRow Labels,Jan-24,Feb-24,Mar-24,Grand Total\n"
    "A7,10,20,30,60\n"
    "B8,1,2,3,6\nGrand Total,11,22,33,66",
    "merged names": "Product,Month,Units\nA7,2024-01,10\n,2024-02,20\n,2024-03,30\nA7 Total,,60\n"
    "B8,2024-01,1\n,2024-02,2\n,2024-03,3\nB8 Total,,6",
    "merged dates": "Month,Product,Units\n2024-01,A7,10\n,B8,1\n2024-02,A7,20\n,B8,2\n2024-03,A7,30\n,B8,3",
    "merged years": "Year,Month,A7,B8\n2024,Jan,10,1\n,Feb,20,2\n,Mar,30,3",
    "pandas index": ",date,A7,B8\n0,2024-01-31,10.0,1.0\n1,2024-02-29,20.0,2.0\n2,2024-03-31,30.0,3.0",
    "pandas index twice": ",Unnamed: 0,date,A7,B8\n0,0,2024-01-31,10,1\n1,1,2024-02-29,20,2\n"
    "2,2,2024-03-31,30,3",
    "pandas date index": ",A7,B8\n2024-01-01 00:00:00+01:00,10,1\n2024-02-01 00:00:00+01:00,20,2\n"
    "2024-03-01 00:00:00+01:00,30,3",
    "pandas pivot": ",qty,qty\nitem,A7,B8\ndate,,\n2024-01-01,10,1\n2024-02-01,20,2\n2024-03-01,30,3",
    "R write.csv": '"","date","A7","B8"\n"1",2024-01-01,10,1\n"2",2024-02-01,20,2\n"3",2024-03-01,30,3',
    "R write.table": '"date" "A7" "B8"\n"1" 2024-01-01 10 1\n"2" 2024-02-01 20 2\n"3" 2024-03-01 30 3',
    "R names": '"item","X2024.01.01","X2024.02.01","X2024.03.01"\n"A7",10,20,30\n"B8",1,2,3',
    "R time": "rownames,time,A7,B8\n1,2024,10,1\n2,2024.08333333333,20,2\n3,2024.16666666667,30,3",
    "statsforecast": "unique_id,ds,y\nA7,2024-01-01,10\nA7,2024-02-01,20\nA7,2024-03-01,30\n"
    "B8,2024-01-01,1\nB8,2024-02-01,2\nB8,2024-03-01,3",
    "German": "Artikelnummer;Bezeichnung;Jan 24;Feb 24;Mrz 24;Summe\nA7;Schraube;10,0;20,0;30,0;60\n"
    "B8;Mutter;1;2;3;6\nGesamtergebnis;;11;22;33;66",
    "French": "Référence;janv.-24;févr.-24;mars-24\nA7;10;20;30\nB8;1;2;3\nTotal général;11;22;33",
    "Spanish": "Año;Mes;Artículo;Cantidad;Importe\n2024;enero;A7;10;5,5\n2024;febrero;A7;20;5\n"
    "2024;marzo;A7;30;5\n"
    "2024;enero;B8;1;5\n2024;febrero;B8;2;5\n2024;marzo;B8;3;5",
    "Italian": "Codice articolo;gen-24;feb-24;mar-24;Totale\nA7;10;20;30;60\nB8;1;2;3;6",
    "Dutch": "Maand;A7;B8\njanuari 2024;10;1\nfebruari 2024;20;2\nmaart 2024;30;3\nEindtotaal;60;6",
    "Portuguese": "Mês;A7;B8\njaneiro de 2024;10;1\nfevereiro de 2024;20;2\nmarço de 2024;30;3",
    "SAP list": "05.04.2024  Dynamic List Display  1\n---------\n"
    "|Material|Plant|Cal. year / month|Quantity|BUn|\n"
    "|--------|\n|A7 |1000|01.2024| 10,0 |PC|\n|A7|1000|02.2024|20|PC|\n|A7|1000|03.2024|30|PC|\n"
    "|B8|1000|01.2024|1|PC|\n|B8|1000|02.2024|2|PC|\n|B8|1000|03.2024|3|PC|\n---------",
    "SAP periods": "MATNR;WERKS;SPMON;MENGE\nA7;1000;202401;10\nA7;1000;202402;20\nA7;1000;202403;30\n"
    "B8;1000;202401;1\nB8;1000;202402;2\nB8;1000;202403;3",
    "Markdown": "| Month | A7 | B8 |\n|---|--:|--:|\n| 2024-01 | 10 | 1 |\n| 2024-02 | 20 | 2 |\n"
    "| 2024-03 | 30 | 3 |",
    "aligned": "Month      A7   B8\nJan 2024   10    1\nFeb 2024   20    2\nMar 2024   30    3",
    "details above": "Report,Monthly sales\nExported,2024-04-05\nUser,jd\nMonth,A7,B8\n2024-01,10,1\n"
    "2024-02,20,2\n"
    "2024-03,30,3\nRows,3",
    "page break": "Month,A7,B8\n2024-01,10,1\n\nPage 2\nMonth,A7,B8\n2024-02,20,2\n2024-03,30,3",
    "unit row": "Month,A7,B8\n,pcs,pcs\n2024-01,10,1\n2024-02,20,2\n2024-03,30,3",
    "comments": "# sales, by month\n# made 2024-04-05\nMonth,A7,B8\n2024-01,10,1\n2024-02,20,2\n2024-03,30,3",
    "no header": "A7,2024-01-01,10\nA7,2024-02-01,20\nA7,2024-03-01,30\n"
    "B8,2024-01-01,1\nB8,2024-02-01,2\nB8,2024-03-01,3",
    "unknown language": "Tuote;Kuukausi;Myynti\nA7;2024-01;10\nA7;2024-02;20\nA7;2024-03;30\n"
    "B8;2024-01;1\nB8;2024-02;2\nB8;2024-03;3",
    "year per row": "Item,Year,Jan,Feb,Mar,Apr\nA7,2024,10,20,30,\nB8,2024,1,2,3,",
}


@pytest.mark.parametrize("text", TWO_ITEMS.values(), ids=TWO_ITEMS)
def test_every_layout_gives_the_same_history(text):
    reading = read(text)
    assert (reading.kind, reading.frequency) == ("history", "month")
    assert reading.periods == ("2024-01", "2024-02", "2024-03")
    assert values(reading) == {"A7": [10, 20, 30], "B8": [1, 2, 3]}
    assert reading.totals == {"A7": 60, "B8": 6}


ORDER_LINES = {
    "online shop": "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
    "store": "Order ID,Product ID,Product Name,Quantity,Order Date,Sales,Customer ID,Region",
    "Dynamics": "Document No.,Item No.,Description,Invoiced Quantity,Posting Date,Sales Amount (Actual),"
    "Source No.,Location Code",
    "Odoo": "Order Reference,Order Lines/Product,Description,Order Lines/Quantity,Order Date,Total,"
    "Customer,Status",
    "Shopify": "Name,Lineitem sku,Lineitem name,Lineitem quantity,Created at,Lineitem price,Id,Vendor",
    "database": "ORDERNUMBER,PRODUCTCODE,PRODUCTLINE,QUANTITYORDERED,ORDERDATE,PRICEEACH,MSRP,COUNTRY",
    "German": "Belegnummer,Artikel-Nr.,Artikelbezeichnung,Liefermenge,Lieferdatum,Einzelpreis,Kundennr.,Werk",
    "French": "N° commande,Code article,Désignation,Qté livrée,Date de livraison,Prix unitaire HT,"
    "Code client,Dépôt",
    "Spanish": "Factura,Código de producto,Descripción,Unidades vendidas,Fecha de venta,Precio,Cliente,"
    "Almacén",
    "Italian": "Fattura,Cod. Articolo,Descrizione,Q.tà,Data documento,Prezzo,Cliente,Magazzino",
    "Dutch": "Ordernummer,Artikelcode,Omschrijving,Aantal,Orderdatum,Verkoopprijs,Klantnummer,Land",
    "Portuguese": "Pedido,Produto,Descrição,Qtd.,Data da venda,Valor unitário,Cliente,Loja",
}


@pytest.mark.parametrize("header", ORDER_LINES.values(), ids=ORDER_LINES)
def test_order_lines_are_added_up_by_item_and_day(header):
    reading = read(f"""
        {header}
        5001,10023,Mug,6,2024-03-04 08:26,2.55,17850,North
        5001,007,Cup,2,2024-03-04 08:26,3.39,17850,North
        5002,10023,Mug,4,2024-03-04 09:01,2.55,13047,South
        5003,10023,Mug,1,2024-03-06 10:00,2.55,12583,North
    """)
    assert values(reading) == {"10023": [10, 0, 1], "007": [2, 0, 0]}
    assert reading.periods == ("2024-03-04", "2024-03-06")


@pytest.mark.parametrize(
    "text",
    [
        "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Total\n2023,,,,,,,,,,,1,2,3\n"
        "2024,3,4,,,,,,,,,,,7",
        ",Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n2024,3,4,,,,,,,,,,\n2023,,,,,,,,,,,1,2",
        "Jahr;1;2;3;4;5;6;7;8;9;10;11;12\n2023;;;;;;;;;;;1;2\n2024;3;4;;;;;;;;;;",
        "Month,2023,2024\nJan,,3\nFeb,,4\nNov,1,\nDec,2,\nTotal,3,7",
        "Month,Sales 2023,Sales 2024\n1,,3\n2,,4\n11,1,\n12,2,",
        "FY,Nov,Dec,Jan,Feb\n2023/24,1,2,3,4",
        "year,month,sales\n2023,11,1\n2023,12,2\n2024,1,3\n2024,2,4",
        "Period,Year,Demand\n11,2023,1\n12,2023,2\n1,2024,3\n2,2024,4",
    ],
)
def test_years_and_months_apart(text):
    reading = read(text)
    assert reading.periods == ("2023-11", "2023-12", "2024-01", "2024-02")
    assert list(values(reading).values()) == [[1, 2, 3, 4]]


def test_year_month_and_day_columns():
    reading = read("year,month,day,sales\n2024,2,28,1\n2024,2,29,2\n2024,3,1,3")
    assert reading.series["sales"].dates == (date(2024, 2, 28), date(2024, 2, 29), date(2024, 3, 1))


@pytest.mark.parametrize(
    "text", ["5\n7\n9", "Demand\n5\n7\n9", "5,7,9", "5\t7\t9", "5 7 9", ",0\n0,5\n1,7\n2,9"]
)
def test_bare_figures_are_one_series(text):
    assert list(values(read(text)).values()) == [[5, 7, 9]]


def test_item_codes_stay_as_typed():
    codes = ["007", "7", "NA", "null", "1E5", "1.10", "=1+1", "<b>x", "Total Care 50", "TRUE", "MAR1"]
    long = "item,week,qty\n" + "".join(f"{code},{week},1\n" for code in codes for week in (1, 2))
    across = "item,W1,W2\n" + "".join(f"{code},1,1\n" for code in codes)
    assert list(read(long).totals) == list(read(across).totals) == codes


def test_item_numbers_as_headings():
    assert read("Date,1001,1002,007\n2024-01,1,2,3\n2024-02,4,5,6").totals == {"1001": 5, "1002": 7, "007": 9}


def test_items_named_like_other_things_are_kept():
    names = [
        "Product A",
        "Store 2",
        "Stock cubes",
        "Day cream",
        "Cheese",
        "Gift card",
        "Price tags",
        "Max Power",
    ]
    assert list(read(f"Month,{','.join(names)}\n2024-01{',1' * 8}\n2024-02{',1' * 8}").totals) == names


def test_figures_beside_the_sales_are_not_items():
    reading = read("""
        Store,Date,Weekly_Sales,Holiday_Flag,Temperature,Fuel_Price,CPI
        1,2024-01-05,10,0,42.3,2.5,211
        1,2024-01-12,20,1,38.5,2.5,211
        2,2024-01-05,1,0,42.3,2.5,211
        2,2024-01-12,2,1,38.5,2.5,211
    """)
    assert reading.totals == {"1": 30, "2": 3}
    assert noted(reading, "'Temperature'")


def test_blank_is_not_zero():
    text = "Month,A,B\n2024-01,1,\n2024-02,,2\n2024-03,0,NA\n2024-05,4,5"
    assert values(read(text)) == {"A": [1, None, 0, None, 4], "B": [2, None, None, 5]}
    assert values(read(text, missing="zero")) == {"A": [1, 0, 0, 0, 4], "B": [0, 2, 0, 0, 5]}
    assert noted(read(text), "skips 1 month, counted as unknown: 2024-04")


def test_an_item_without_a_row_sold_nothing():
    text = "item,month,qty\nA,2024-01,1\nA,2024-03,3\nB,2024-02,2"
    assert values(read(text)) == {"A": [1, 0, 3], "B": [2, 0]}
    assert values(read(text, missing="unknown")) == {"A": [1, None, 3], "B": [2, None]}


def test_returns():
    text = "date,qty\n2024-01-01,10\n2024-01-01,(3)\n2024-01-02,2-\n2024-01-03,4"
    net = read(text)
    assert (values(net), net.totals) == ({"qty": [7, 0, 4]}, {"qty": 9})
    assert noted(net, "2 negative figures, 5 in all, the first at row 3, column B")
    assert read(text, returns="ignore").totals == {"qty": 14}


def test_days_add_up_into_weeks_and_months():
    text = "date,item\n2024-01-30,A\n2024-01-30,A\n2024-02-04,A\n2024-02-05,A\n2024-02-20,A"
    weeks = read(text, frequency="week")
    assert values(weeks) == {"A": [3, 1, 0, 1]}
    assert weeks.series["A"].periods[0] == "2024-01-29"
    assert noted(weeks, "last week may be incomplete")
    assert values(read(text, frequency="month")) == {"A": [2, 3]}
    assert values(read(text, frequency="month", first_period="2024-02")) == {"A": [3]}
    assert values(read(text, frequency="week", last_period="2024-02-05")) == {"A": [3, 1]}
    assert "cannot be split" in str(refusal("month,qty\n2024-01,1\n2024-02,2", frequency="day"))


def test_columns_can_be_chosen():
    text = "Ordered,Shipped,Item,Site,Qty,Free\n2024-01-01,2024-01-03,A,N,5,1\n2024-01-02,2024-01-04,B,S,7,2"
    assert read(text).periods[0] == "2024-01-01"
    assert read(text, period_column=("shipped",)).periods[0] == "2024-01-03"
    assert read(text, item_column="D", quantity_column=("Free",)).totals == {"N": 1, "S": 2}
    assert read(text, item_column="none").totals == {"Qty": 12}
    assert read(text, quantity_column=("rows",)).totals == {"A": 1, "B": 1}
    assert read(text, where=("Site=S",)).totals == {"B": 7}
    assert "no column 'Sight'" in str(refusal(text, item_column="Sight"))


@pytest.mark.parametrize(
    ("text", "option", "answer", "totals"),
    [
        ("item,month,foo,bar\nA,2024-01,1,2\nA,2024-02,3,4", "quantity_column", ("bar",), {"A": 6}),
        (
            "item,Key figure,2024-01,2024-02\nA,Sales,1,2\nA,Stock,30,40",
            "where",
            ("Key figure=Sales",),
            {"A": 3},
        ),
        ("item,Type,2024-01,2024-02\nA,Actual,1,2\nA,Forecast,30,40", "where", ("Type=Actual",), {"A": 3}),
        ("date,item,revenue\n2024-01-01,A,9.5\n2024-01-01,A,3", "quantity_column", ("rows",), {"A": 2}),
    ],
)
def test_what_the_file_cannot_settle_is_asked(text, option, answer, totals):
    question = refusal(text)
    assert isinstance(question, Question)
    assert question.option == option and answer[0] in question.choices
    assert read(text, **{option: answer}).totals == totals


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "date,qty\n2024-01-01,1\n2024-01-02,1O\n2024-01-03,3",
            "row 3, column B ('qty'): '1O' is not a number",
        ),
        ("Title\n\nitem,W1,W2,W3\nA,1,2,3\nB,1,lots,3", "row 5, column C"),
        (
            "date,qty\n2024-01-01,1\n2024-02-30,2\n2024-03-01,3",
            "row 3, column A ('date'): '2024-02-30' is not a",
        ),
        ("date,qty\n2024-01-01,1\n2024-01-02,2\n2024-13-01,3", "row 4, column A"),
        ("item,Jan-24,Fbe-24,Mar-24\nA,1,2,3", "column C: its heading 'Fbe-24'"),
        (
            "date,qty\n2024-01-01,900\n2024-01-02,1,200\n2024-01-03,3",
            "row 3, column C: there is a number but no",
        ),
        ("date,qty\n2024-01-01,1,5\n2024-01-02,2,5", "row 2, column C"),
        (
            'item,date,qty\nA,2024-01-01,1\n"B,2024-01-02,2\nC,2024-01-03,3',
            'row 3: a quotation mark (") is never',
        ),
        ("date,qty\n2024-01-01,inf\n2024-01-02,1", "'inf' is not a number"),
        ("date,qty\n2024-01-01,1e999\n2024-01-02,1", "above the limit"),
        ("date,qty\n", "no rows"),
        ("date,qty\n2024-01-01,\n2024-01-02,", "blank"),
        (" \n\n", "empty"),
        ("Dear Sir,\nthank you for your letter.", "no dates or periods"),
    ],
)
def test_an_error_names_the_place(text, message):
    assert message in str(refusal(text))


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("Date,LED,Set,Pro\n2024-01,1,2,3\n2024-02,1,2,3", {"LED": 2, "Set": 4, "Pro": 6}),
        ("Date,10-20,20-30\n2024-01,1,2\n2024-02,1,2", {"10-20": 2, "20-30": 4}),
        ("Date,Bolts,Nuts,Total sales\n2024-01,1,2,3\n2024-02,1,2,3", {"Bolts": 2, "Nuts": 4}),
        ("Date,Bolts,Nuts,All products\n2024-01,1,2,3\n2024-02,1,2,3", {"Bolts": 2, "Nuts": 4}),
        ("date,Normal,Promo,Strike\n2025-01,1,2,3\n2025-02,1,2,3", {"Normal": 2, "Promo": 4, "Strike": 6}),
        ("date,Tea,Buns,Promo\n2025-01,5,2,0\n2025-02,5,2,1", {"Tea": 10, "Buns": 4}),
        (
            ",Date,Price,Total Volume,4046,year\n0,2015-12-27,1,6,1,2015\n1,2015-12-20,1,5,6,2015",
            {"Total Volume": 11},
        ),
        ("SKU,Lead time,Unit cost,2024-01,2024-02\nA,14,2.5,1,2", {"A": 3}),
        ("Week of,Product supplied per day\n2024-01-05,1\n2024-01-12,2", {"Product supplied per day": 3}),
        ("Month,Parts,Labour\n2024-01,1,2\n2024-02,3,2", {"Parts": 4, "Labour": 4}),
        ("Month,Sales over a long period\n2024-01,1\n2024-02,2", {"Sales over a long period": 3}),
        (
            "Member_number,Date,itemDescription\n18,2024-01-01,tea\n25,2024-01-01,tea\n9,2024-01-02,bun",
            {"tea": 2, "bun": 1},
        ),
        ("time,item\n2024-01-01 09:00,tea\n2024-01-01 10:00,tea", {"tea": 2}),
        ("date,item_id,item_price,item_cnt_day\n2024-01-01,7,99,1\n2024-01-02,7,99,2", {"7": 3}),
        ("id,item_id,store_id,d_1,d_2\nA_CA,A,CA,0,1\nA_TX,A,TX,1,1\nB_CA,B,CA,3,0", {"A": 3, "B": 3}),
    ],
)
def test_headings_that_mislead(text, totals):
    assert read(text).totals == totals
