"""Names that read like those of scenarios."""

from slscc_core.reading.values.folding import fold, pattern

_SCENARIO_NAMES = pattern(
    r"low|high|base\w*|basis\w*|mid|medium|normal|expected|likely|worst|best|upside|downside|weak|strong|"
    r"(optim|ottim|otim|pessim|pesim|real)ist\w*|boom|recession|slump|bull|bear|conservative|aggressive|"
    r"s[cz]enari\w*|scen|escenario|cenario|case|niedrig|mittel|hoch|bas|basse|haute?|moyen|faible|fort|"
    r"baj[oa]|alt[oa]|medio|bass[oa]|baix[oa]|laag|midden|hoog|^(s|sc|sim|path|sample|draw|run) \d+$"
)


def is_scenario_name(text: str) -> bool:
    """Whether the text reads like a scenario's name, such as Low or High."""
    return bool(_SCENARIO_NAMES.search(fold(text)))


def name_scenarios(names: list[str]) -> bool:
    """Whether these read like Low, Base, High or s1, s2, s3."""
    some = names[:50]
    has_base = any(fold(name) in ("base", "basis", "baseline", "base case", "most likely") for name in some)
    return has_base or sum(map(is_scenario_name, some)) >= max(2, len(some) / 2)
