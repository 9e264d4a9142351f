"""Headings of figures that stand beside sales without being any: the weather and the calendar."""

import re

from slscc_core.reading.values.folding import fold, pattern

_MEASURED = (
    r"*temperat[uy]+r\w*|a?temp|t ?(min|max|avg|mean)|*humid\w*|hum|*feucht\w*|h?um[ei]d[ai]\w+|"
    r"precip\w*|prcp|"
    r"niederschl\w*|neerslag|rainfall|snowfall|pluviom\w+|wind ?(speed|geschwindigkeit|snelheid|direction)|"
    r"wind ?(stae?rke|kracht|force|gusts?|chill)|"
    r"luftdruck|sonnen(stunden|schein\w*)|bewoe?lkung|cloud ?cover|dew ?point|visibility|uv index|weather\w*|"
    r"wetter|meteo|температура|осадки|влажность|sıcaklık|yağış|opady|teplota|lämpötila|*気温|*气温|"
    r"*温度|降水量|기온|nedbør|nederbörd|sademäärä|srážky|csapadék|zonuren|湿度|[风風]速|"
    r"hőmérséklet|θερμοκρασία|suhu|curah hujan|kelembaban|nhiệt độ|lượng mưa|강수량|습도|雨量|降雨量|"
    r"опади|wilgotność|อุณหภูมิ|(درجة )?الحرارة|טמפרטורה|دما"
)
_NAMED = (
    r"rain|snow|wind|sun|sunshine|clouds?|pressure|regen|schnee|sonne|pluie|neige|vent|lluvia|viento|chuva|"
    r"vento|pioggia|zon|vind|tuuli|wiatr|ветер|regn|grad|deszcz|śnieg|déšť|дождь|снег|дощ|yağmur|nem|"
    r"eső|βροχή|hujan|mưa|sade|ploaie|kiša|雨|雪"
)
_DRIVERS = pattern(
    r"visitors?|visits|footfall|traffic|guests|leaflets|flyers|advertising|ad spend|cpi|unemployment|"
    r"besucher|staff|employees"
)
_QUALIFIERS = (
    r"min\w*|max\w*|mean|avg|average|high|low|daily|air|outside|relative?|total|amount|sum|hours?|depth|"
    r"level|speed|km ?h|kph|mph|m ?s|hpa|pct|inch(es)?|"
    r"medi[ao]|mittel|mittlere|moyenne|gem\w*|de|del|do|in|of|deg\w*|grad|celsius|fahrenheit|[cf]|mm|cm|\d+"
)
_WEATHER, _MAYBE, _PLAIN = pattern(_MEASURED), pattern(_NAMED), pattern(_QUALIFIERS)
_UNIT = re.compile(r"(?i)°|℃|(?<![a-z])(hpa|km[/_]?h|kph|m/s|mph)\b")
_NO_QUANTITY = re.compile(r"[(\[, ] ?(?<!\d )(°?[CF](?=[)\]])|mm|мм|%)[)\]]?$")
_FLAG = pattern(
    r"^(is|has|ist)|flag|dummy|yes no|y n|weekend|holidays?|promo\w*|campaign|event|open|closed|"
    r"work ?(ing ?)?day|pay ?day|"
    r"wochenende|feiertag|*ferien|aktion|ferie|festivo|feriado|(fin|fim|final) de semana|feestdag|"
    r"праздник|выходной|[ck]ampa(nja?|nya|nia|na|nha|gna|gne)|tatil|święto|helg|libur|*[祝休假]日|周末|*휴일"
)


def is_weather(heading: str) -> bool:
    """Whether a heading must be about the weather: "Max temperature" or "Rain (mm)", not "Rain jacket"."""
    return (
        _only(_WEATHER, heading)
        or (may_be_weather(heading) and bool(_UNIT.search(heading) or re.search(r"\b[mc]m\b", fold(heading))))
        or bool(re.search(r"[(\[] ?(°[CF]|℃) ?[)\]]", heading))
    )


def may_be_weather(heading: str) -> bool:
    """Whether a heading is only a word such as "Rain", which could also name an item."""
    return _only(_MAYBE, heading)


def may_drive_sales(heading: str) -> bool:
    """Whether a heading could name what explains sales, such as "Rain" or "Visitors", as well as an item."""
    return may_be_weather(heading) or _only(_DRIVERS, heading) or bool(_NO_QUANTITY.search(heading))


def _only(words: re.Pattern[str], heading: str) -> bool:
    rest, count = words.subn("", fold(re.sub(r"(?<=.)[(\[].*", "", heading)))
    return count > 0 and not _PLAIN.sub("", rest).strip()


def names_flag(heading: str) -> bool:
    """Whether a heading over 0 and 1 says that they mean no and yes."""
    return bool(_FLAG.search(fold(heading)))
