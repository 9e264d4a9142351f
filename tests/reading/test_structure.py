"""Synthetic tables whose structure, more than their words, says how to read them."""

from datetime import date, timedelta

import numpy as np
import pytest
from babel.dates import get_month_names

from slscc_core.reading import Question
from tests.reading.helpers import noted, read, refusal, values

DAYS = [date(2025, 3, 3) + timedelta(n) for n in range(21)]
MONTHS = [f"2025-{n:02}" for n in range(1, 13)]
SOLD = np.random.default_rng(1).integers(5, 60, (3, 21))
ITEMS = ["Awl", "Bolt", "Clamp"]
PRICES = [2.5, 7.25, 11.75]
TOTALS = dict(zip(ITEMS, SOLD.sum(axis=1).tolist(), strict=True))
YEAR_TOTALS = dict(zip(ITEMS, SOLD[:, :12].sum(axis=1).tolist(), strict=True))


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def lines(header, row):
    """A row for each day and item, made from its number, day, item's place and quantity."""
    return table(header, (row(3 * t + i, day, i, SOLD[i, t]) for t, day in enumerate(DAYS) for i in range(3)))


def answered(text, *answers):
    """The reading after each question is answered with the choice that contains the next of `answers`."""
    options = {}
    for answer in answers:
        question = refusal(text, **options)
        assert isinstance(question, Question), question
        value = next(value for value in question.choices if answer in value)
        options[question.option] = (value,) if question.option in ("where", "quantity_column") else value
    return read(text, **options)


KEYS = {
    "a payment's reference": (
        "Date,Reference,Description,Qty",
        lambda n, d, i, q: (d, f"p{n // 3}", ITEMS[i], q),
    ),
    "a line's own id": ("Date,Item ID,Product,Qty", lambda n, d, i, q: (d, 900 + n, ITEMS[i], q)),
    "a position": ("Date,Item,Material,Qty", lambda n, d, i, q: (d, 10 + 10 * (n % 2), ITEMS[i], q)),
    "a line before a code": ("Date,Product,Product code,Qty", lambda n, d, i, q: (d, "TT!"[i], ITEMS[i], q)),
    "a bare code": ("Date,Product,Code,Qty", lambda n, d, i, q: (d, ["Tools", "Parts"][i % 2], ITEMS[i], q)),
    "a line only": ("Date,Sex,Product line,Qty", lambda n, d, i, q: (d, "MF"[n % 2], ITEMS[i], q)),
    "a line and a model": ("Date,Product line,Modell,Qty", lambda n, d, i, q: (d, "XXY"[i], ITEMS[i], q)),
    "names with slips": ("Date,SKU,Product name,Qty", lambda n, d, i, q: (d, ITEMS[i], f"x{i}{n % 2}", q)),
    "some codes blank": (
        "Date,SKU,Product name,Qty",
        lambda n, d, i, q: (d, ITEMS[i] * (i < 2), ITEMS[i], q),
    ),
    "a family and its members": ("Päev,Pere,Ese,Kogus", lambda n, d, i, q: (d, "XXY"[i], ITEMS[i], q)),
    "a weekday": ("Päev,Nimi,Ese,Kogus", lambda n, d, i, q: (d, f"x{d.weekday()}y", ITEMS[i], q)),
    "Russian": (
        "Дата,Склад,Товар,Цена,Кол-во,Остаток",
        lambda n, d, i, q: (d, "M", ITEMS[i], PRICES[i], q, n),
    ),
    "Chinese": ("日期,商品名称,单价,销售数量,库存", lambda n, d, i, q: (d, ITEMS[i], PRICES[i], q, 300 - n)),
}


@pytest.mark.parametrize(("header", "row"), KEYS.values(), ids=KEYS)
def test_the_item_is_the_finest_product_key(header, row):
    assert read(lines(header, row)).totals == TOTALS


def test_an_orders_later_lines_take_its_date():
    text = lines(
        "Name,Created at,Item,Qty", lambda n, d, i, q: (f"#{n - i % 2}", "" if i == 1 else d, ITEMS[i], q)
    )
    assert read(text).totals == TOTALS


def test_a_no_break_space_makes_no_new_item():
    assert read("Item,Week,Qty\nOat soap,1,2\nOat\u00a0soap,2,3").totals == {"Oat soap": 5}


def test_a_long_list_in_an_unknown_language_asks_only_what_structure_leaves_open():
    priced = lines(
        "Päev,Ladu,Ese,Hind,Kogus,Jääk", lambda n, d, i, q: (d, "NS"[n % 2], ITEMS[i], PRICES[i], q, n)
    )
    assert answered(priced, "Kogus").totals == TOTALS
    crossed = lines("Päev,Ladu,Ese,Kogus", lambda n, d, i, q: (d, ["Tartu", "Narva"][n % 2], ITEMS[i], q))
    assert answered(crossed, "Ese").totals == TOTALS
    numbered = lines("Päev,Ese,Kogus", lambda n, d, i, q: (d, 70 + i, q))
    assert list(read(numbered).totals.items()) == list(zip(["70", "71", "72"], TOTALS.values(), strict=True))
    wide = lines("Päev,Linn,Õun,Pirn", lambda n, d, i, q: (d, ITEMS[i], q, 2 * q))
    assert answered(wide, "Õun+Pirn").totals == {"Õun": SOLD.sum(), "Pirn": 2 * SOLD.sum()}


def pivot(header, first, second, merged=True):
    rows = []
    for i, item in enumerate(ITEMS):
        rows += [[item, first, *[PRICES[i]] * 12], ["" if merged else item, second, *SOLD[i, :12]]]
    return table(f"{header},{','.join(MONTHS)}", rows)


def blocks(upper, lower, cells):
    return table(
        f",{','.join(upper)}\nItem,{','.join(lower)}", ([item, *cells(i)] for i, item in enumerate(ITEMS))
    )


def interleaved(i):
    return [figure for sold in SOLD[i, :12] for figure in (PRICES[i], sold)]


SPREAD = [text for month in MONTHS for text in (month, "")]
PIVOTS = {
    "rows": (pivot("Item,Values", "Average of Price", "Sum of Qty"), ()),
    "rows, unknown": (pivot("Ese,", "Hind", "Kogus"), ("Kogus",)),
    "rows, names repeated": (pivot("Ese,Näitaja", "Hind", "Kogus", merged=False), ("Kogus",)),
    "rows under their name": (
        table(
            f"Row Labels,{','.join(MONTHS)}",
            (
                row
                for i, item in enumerate(ITEMS)
                for row in ([item], ["Sum of Qty", *SOLD[i, :12]], ["Sum of Price", *[PRICES[i]] * 12])
            ),
        ),
        (),
    ),
    "rows, with totals": (
        pivot("Item,Values", "Sum of Price", "Sum of Qty") + "\nTotal Sum of Qty," + ",9" * 12,
        (),
    ),
    "rows, with stock": (pivot("Item,", "Stock", "Sales"), ("Sales",)),
    "long": (
        table(
            "Kuu,Ese,Näitaja,Arv",
            (
                [month, item, *pair]
                for t, month in enumerate(MONTHS)
                for i, item in enumerate(ITEMS)
                for pair in (("Hind", PRICES[i]), ("Kogus", SOLD[i, t]))
            ),
        ),
        ("Ese", "Kogus"),
    ),
    "under periods": (blocks(SPREAD, ["Price", "Units"] * 12, interleaved), ()),
    "under periods, unknown": (blocks(SPREAD, ["Hind", "Kogus"] * 12, interleaved), ("Kogus",)),
    "over periods": (
        blocks(
            ["Revenue", *[""] * 11, "Qty", *[""] * 11],
            MONTHS * 2,
            lambda i: [*SOLD[i, :12] * 9, *SOLD[i, :12]],
        ),
        (),
    ),
    "under items": (
        table(
            ",Awl,,Bolt,,Clamp,\nMonth" + ",Price,Qty" * 3,
            ([m, *(x for i in range(3) for x in (PRICES[i], SOLD[i, t]))] for t, m in enumerate(MONTHS)),
        ),
        (),
    ),
    "over items": (
        table(
            ",Price,Price,Price,Qty,Qty,Qty\nMonth" + ",Awl,Bolt,Clamp" * 2,
            ([month, *PRICES, *SOLD[:, t]] for t, month in enumerate(MONTHS)),
        ),
        (),
    ),
}


@pytest.mark.parametrize(("text", "answers"), PIVOTS.values(), ids=PIVOTS)
def test_a_pivots_measures_are_never_added_up(text, answers):
    reading = answered(text, *answers)
    assert (reading.kind, reading.totals) == ("history", YEAR_TOTALS)


def test_shops_are_added_up():
    rows = [[item, shop, *SOLD[i, :12]] for i, item in enumerate(ITEMS) for shop in ("Tartu", "Narva")]
    doubled = {item: 2 * total for item, total in YEAR_TOTALS.items()}
    assert read(table(f"Ese,Ladu,{','.join(MONTHS)}", rows)).totals == doubled
    assert answered(pivot("Ese,", "Hind", "Kogus"), "*").totals["Awl"] == YEAR_TOTALS["Awl"] + 12 * 2.5


@pytest.mark.parametrize("language", ["ru", "uk", "hr", "id", "lt", "ar", "hi", "th", "zh", "ko", "vi"])
@pytest.mark.parametrize("width", ["wide", "abbreviated"])
def test_years_over_months_in_any_language(language, width):
    names = list(get_month_names(width, "stand-alone", language).values())
    reading = read(
        f",2025 y.{',' * 11},2024 y.{',' * 11}\nEse,{','.join(names * 2)}\nA{',2' * 12}{',1' * 12}"
    )
    assert (reading.periods[0], values(reading)) == ("2024-01", {"A": [1] * 12 + [2] * 12})
    down = read(table("Year,Kuu,Kogus", ([2024, name, n] for n, name in enumerate(names))))
    assert (down.periods[-1], values(down)) == ("2024-12", {"Kogus": list(range(12))})


@pytest.mark.parametrize(
    "header",
    [
        ",FY 2024,,,\nItem,Nov,Dec,Jan,Feb",
        ",,2024,,2025\nItem,Nov,Dec,Jan,Feb",
        ",2024,,2025,\n,Qtr4,,Qtr1,\nItem,Nov,Dec,Jan,Feb",
        ",2024年,,2025年,\n商品,11月,12月,1月,2月",
        "Item,2024,2024,2025,2025\n,Nov,Dec,Jan,Feb",
    ],
)
def test_ways_to_put_years_over_months(header):
    assert read(f"{header}\nA,1,2,3,4\nB,1,1,1,1").periods == ("2024-11", "2024-12", "2025-01", "2025-02")


def ledger(header, issue, receipt, sign=-1):
    rows = [
        (day, item, issue, sign * SOLD[i, t]) for t, day in enumerate(DAYS) for i, item in enumerate(ITEMS)
    ]
    return table(header, rows + [(day, item, receipt, 200) for day in DAYS[::7] for item in ITEMS])


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        (ledger("Posting date,Material,MvT,Quantity", 261, 101), "261"),
        (ledger("Date,Item No.,Entry Type,Quantity", "Sale", "Purchase"), "Sale"),
        (ledger("Päev,Item,Liik,Kogus", "Müük", "Ost"), "Müük"),
        (ledger("Date,Item,Note,Qty", "x", "x"), "issues"),
        (ledger("Date,Material,BWART,Menge", 261, 101, sign=1), "261"),
        (ledger("Date,Item,Direction,Qty", "OUT", "IN", sign=1), "OUT"),
    ],
)
def test_a_ledger_asks_which_movements_are_demand(text, answer):
    assert answered(text, answer).totals == TOTALS


def test_signs():
    assert read(lines("Date,Item,Qty", lambda n, d, i, q: (d, ITEMS[i], -q))).totals == TOTALS
    two = ledger("Date,Item,Type,Qty", 601, 101) + "\n2025-03-03,Awl,261,-7\n2025-03-03,Awl,602,2"
    assert answered(two, "601+261").totals["Awl"] == TOTALS["Awl"] + 7
    assert read(two, where=("Type=601", "Type=602")).totals["Awl"] == TOTALS["Awl"] - 2
    assert read(ledger("Date,Item,Type,Qty", "Return", "Sale")).totals["Awl"] == 600 - TOTALS["Awl"]


def beside(header, *columns):
    return table(header, zip(DAYS, SOLD[0], *columns, strict=True))


WARMTH, FLAGS = SOLD[1] / 2 - 3.3, SOLD[2] % 2
WEEKEND = [int(day.weekday() > 4) for day in DAYS]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (beside("Date,Awl,Max temperature,Rain,is_event", WARMTH, SOLD[2], FLAGS), ()),
        (beside("Fecha,Awl,Temperatura media (C),Lluvia (mm),Festivo", SOLD[1], SOLD[2], FLAGS), ()),
        (beside("Päev,Awl,Soojus (°C),Puhkepäev", WARMTH, WEEKEND), ()),
        (beside("Päev,Awl,Soojus", WARMTH), ("Awl",)),
        (beside("Päev,Awl,Kampaania", FLAGS), ("Awl",)),
        (beside("Päev,Awl,Hind,Käive", SOLD[1], SOLD[0] * SOLD[1]), ("Awl",)),
    ],
)
def test_weather_and_flags_are_not_items(text, answers):
    assert answered(text, *answers).totals == {"Awl": TOTALS["Awl"]}


def test_items_that_only_resemble_them_are_kept():
    assert len(read(beside("Date,Awl,Rain jacket,Spare,Slow", SOLD[1], FLAGS, SOLD[2] % 3)).totals) == 4
    assert len(read(beside("Date,A1,A2,A3", WARMTH, FLAGS)).totals) == 3
    assert list(answered(beside("Päev,Awl,Bolt,Soojus", SOLD[1], WARMTH), "Awl+Bolt").totals) == [
        "Awl",
        "Bolt",
    ]


@pytest.mark.parametrize(
    "placeholder",
    [
        "2999-12-12",
        "9999-12-31 00:00:00",
        "31.12.9999",
        "1900-01-01",
        "2099-12-31",
        "0000-00-00",
        "1970-01-01",
    ],
)
def test_rows_with_a_placeholder_date_are_left_out(placeholder):
    reading = read(lines("Date,Item,Qty", lambda n, d, i, q: (d, ITEMS[i], q)) + f"\n{placeholder},Awl,9")
    assert (reading.totals, len(reading.series["Awl"].periods)) == (TOTALS, 21)
    assert noted(reading, "placeholder date")
