"""Countries, their regions and their public holidays, from the `holidays` package."""

import warnings
from collections.abc import Mapping
from datetime import date
from functools import cache, lru_cache

import holidays
from holidays.registry import COUNTRIES

from app.errors import Invalid

_SMALL_WORDS = {"and", "of", "the"}


@cache
def countries() -> dict[str, str]:
    """Names by ISO 3166-1 code, in the order of the names."""

    def name(key: str) -> str:
        return " ".join(word if word in _SMALL_WORDS else word.title() for word in key.split("_"))

    return {entry[1]: name(key) for key, entry in sorted(COUNTRIES.items())}


@cache
def regions(country: str) -> dict[str, str]:
    """Names by the part of the ISO 3166-2 code that follows the country's."""
    known = holidays.country_holidays(country)
    aliases = known.get_subdivision_aliases()
    return {code: max(aliases.get(code) or [code], key=len) for code in known.subdivisions}


def place(country: str | None, region: str | None) -> tuple[str | None, str | None]:
    """The two codes as they are kept. Either may be a name, and a region may be like DE-BW."""
    if not country:
        if region:
            raise Invalid("Choose the country that this region is in.", "country")
        return None, None
    country = _one_of(countries(), country, "country", "")
    if not region:
        return country, None
    name = countries()[country]
    if not regions(country):
        raise Invalid(f"{name} has the same holidays everywhere: leave the region out.", "region")
    short = region[3:] if region.upper().startswith(f"{country}-") else region
    return country, _one_of(regions(country), short, "region", f" of {name}")


def place_name(country: str | None, region: str | None) -> str | None:
    """Such as “Germany (Bayern)”."""
    if not country:
        return None
    name = countries()[country]
    return f"{name} ({regions(country).get(region, region)})" if region else name


def _one_of(choices: Mapping[str, str], given: str, field: str, where: str) -> str:
    for code, name in choices.items():
        if given.strip().casefold() in (code.casefold(), name.casefold()):
            return code
    listed = ", ".join(
        code if code == name else f"{code} ({name})" for code, name in choices.items()
    )
    raise Invalid(f"“{given[:60]}” is no {field}{where}. Choose one of {listed}.", field)


@cache
def weekend(country: str) -> list[int]:
    """Its last day is the country's day of rest."""
    days = holidays.country_holidays(country).weekend
    return sorted(days, key=lambda day: (day + 1) % 7 not in days)


@lru_cache(maxsize=1024)
def of_year(country: str, region: str | None, year: int) -> dict[date, list[str]]:
    """In English, whatever the server's language. A year that the package lacks has none."""
    with warnings.catch_warnings(action="ignore"):
        found = holidays.country_holidays(country, region, year, language="en_US")
    # A lunar holiday is the same one whether or not its date has been announced yet.
    return {
        day: [
            name.replace(" (estimated)", "").replace(", estimated", "")
            for name in found.get_list(day)
        ]
        for day in sorted(found)
    }
