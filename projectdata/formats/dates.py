"""Dates as people write them. Unlike general date parsers, this one never guesses between day and month."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from projectdata.errors import InputError, quoted
from projectdata.formats.words import fold, plain_signs, vocabulary

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = vocabulary(
    {
        1: "jan, january, januar, jän, jänner, ene, enero, janv, janvier, janeiro, gen, gennaio, januari",
        2: "feb, february, februar, febrero, fév, févr, février, fevereiro, febbraio, februari",
        3: "mar, march, mär, mrz, märz, marzo, mars, março, mrt, maart",
        4: "apr, april, abr, abril, avr, avril, aprile",
        5: "may, mai, mayo, maio, mag, maggio, mei",
        6: "jun, june, juni, junio, juin, junho, giu, giugno",
        7: "jul, july, juli, julio, juil, juillet, julho, lug, luglio",
        8: "aug, august, ago, agosto, août, augustus",
        9: "sep, sept, september, septiembre, septembre, set, setembro, settembre",
        10: "oct, october, okt, oktober, octubre, octobre, out, outubro, ott, ottobre",
        11: "nov, november, noviembre, novembre, novembro",
        12: "dec, december, dez, dezember, dic, diciembre, décembre, dezembro, dicembre",
    }
)
_WEEKDAYS = vocabulary(
    {
        0: "mon, monday, mo, montag, lun, lunes, lundi, seg",
        1: "tue, tues, tuesday, di, die, dienstag, mar, martes, mardi, ter",
        2: "wed, wednesday, mi, mit, mittwoch, mié, miércoles, mer, mercredi, qua",
        3: "thu, thur, thurs, thursday, do, don, donnerstag, jue, jueves, jeu, jeudi, qui",
        4: "fri, friday, fr, fre, freitag, vie, viernes, ven, vendredi, sex",
        5: "sat, saturday, sa, sam, samstag, sáb, sábado, samedi",
        6: "sun, sunday, so, son, sonntag, dom, domingo, dim, dimanche",
    }
)
_CLOCK = re.compile(
    r"[ T]([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:([AP])\.?M\.?|Z|[+-][0-9]{2}:?[0-9]{2})?$",
    re.I,
)
_FILLER = re.compile(r"(?<=[0-9])(st|nd|rd|th|er)\b|\b(de|of)\b", re.I)
_LONGEST = 60
# Nobody writes the month first with points between.
_DOTTED = re.compile(r"[0-9]\. ?[0-9]+\. ?[0-9]")
# Two-digit years as spreadsheets read them would put 2030 in the past; plans lie nearer the future.
_FIRST_YEAR_OF_1900S = 70
# Primavera marks a date that a constraint holds with a star, and an actual date with an A.
_MARK = re.compile(r"(?: ?\*| A)$")
_SERIAL_ZERO = datetime(1899, 12, 30)
# The serial numbers of the years 1982 to 2091, which no plan reaches in working days.
_SERIALS = range(30_000, 70_000)


class Moment(NamedTuple):
    day: date
    clock: time | None = None


def spelt_out(text: str) -> str:
    """A spreadsheet's serial number, or a number such as 20270331, as a date; any other text as it is.

    >>> spelt_out("46461.5"), spelt_out("20270331"), spelt_out("12")
    ('2027-03-15 12:00', '2027-03-31', '12')
    """
    if compact := re.fullmatch("((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})", text):
        return "-".join(compact.groups())
    if not (serial := re.fullmatch("([0-9]{5})([.,][0-9]+)?", text)) or int(serial[1]) not in _SERIALS:
        return text
    minutes = min(round(float((serial[2] or "0").replace(",", ".")) * 24 * 60), 24 * 60 - 1)
    return f"{_SERIAL_ZERO + timedelta(int(serial[1]), minutes=minutes):%Y-%m-%d %H:%M}"


@lru_cache(maxsize=1 << 14)
def readings(text: str) -> dict[str, Moment]:
    """What the text means under each order of day, month and year that it can be in."""
    text = _MARK.sub("", plain_signs(text))
    if len(text) > _LONGEST or re.search(r"[^\w\s.,/:'’-]|^-", _CLOCK.sub("", text)):
        return {}
    clock = None
    if found := _CLOCK.search(text):
        hour = int(found[1]) % 12 + 12 * (found[3].upper() == "P") if found[3] else int(found[1])
        if hour > 23 or int(found[2]) > 59:
            return {}
        text, clock = text[: found.start()], time(hour, int(found[2]))
    parts = re.findall(r"[0-9]+|[^\W0-9]+", _FILLER.sub(" ", text))
    weekday = _WEEKDAYS.get(fold(parts[0])) if len(parts) == 4 else None
    parts = parts if weekday is None else parts[1:]
    if len(parts) != 3 or ":" in text:
        return {}
    days = {order: _day(**dict(zip(order, parts, strict=True))) for order in DATE_ORDERS}
    return {
        order: Moment(day, None if clock == time.min else clock)
        for order, day in days.items()
        if day and weekday in (None, day.weekday())
    }


def _day(d: str, m: str, y: str) -> date | None:
    if len(y) not in (2, 4) or len(d) > 2:
        return None
    try:
        year = int(y) + (0 if len(y) == 4 else 2000 if int(y) < _FIRST_YEAR_OF_1900S else 1900)
        return date(year, _MONTHS.get(fold(m)) or int(m), int(d))
    except (ValueError, OverflowError):
        return None


class Dates:
    """Reads the dates of one file, whose `texts` are taken to share one order of day and month."""

    def __init__(self, texts: Iterable[str], order: str | None) -> None:
        self._stated = order
        self._orders = {order} if order else {"dmy", "mdy"}
        self._doubtful = list(filter(_depends_on_order, set(texts))) if order is None else []
        for text in self._doubtful:
            self._orders &= readings(text).keys() or self._orders

    @property
    def open_orders(self) -> list[str]:
        """The orders that are still possible, if some date needs a choice between them."""
        for text in self._doubtful if len(self._orders) > 1 else ():
            if (found := readings(text)) and found["dmy"] != found["mdy"] and not _DOTTED.search(text):
                return sorted(self._orders)
        return []

    def read(self, text: str) -> Moment:
        found = readings(text)
        if not found:
            raise InputError(f"{quoted(text)} is not a date; write it like 2027-03-31")
        if not _depends_on_order(text):
            return found.get(self._stated or "") or next(iter(found.values()))
        orders = self._orders & found.keys()
        if not orders:
            clash = f"--date-order {self._stated}" if self._stated else "the other dates; give --date-order"
            raise InputError(f"the order of day and month in {quoted(text)} does not fit {clash}")
        if len(orders) > 1 and _DOTTED.search(text):
            return found["dmy"]
        if len({found[order] for order in orders}) > 1:
            raise InputError(
                f"day and month cannot be told apart in {quoted(text)}; give --date-order dmy or "
                "--date-order mdy"
            )
        return found[orders.pop()]


def _depends_on_order(text: str) -> bool:
    """Whether the date is three numbers and does not begin with a full year."""
    numbers = re.findall("[0-9]+", _CLOCK.sub("", _MARK.sub("", plain_signs(text[: _LONGEST + 1]))))
    return len(numbers) == 3 and len(numbers[0]) <= 2


def read_day(value: date | str, order: str | None) -> date:
    """A date that stands alone, as in an option."""
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return Dates([str(value)], order).read(str(value).strip()).day
