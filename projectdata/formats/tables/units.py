"""Units of time, in the languages of MS Project."""

from typing import NamedTuple

from projectdata.formats.words import fold, vocabulary

_WORKING = vocabulary(
    {
        "minute": "min, mins, minute, minutes, minuten, minuto, minutos",
        "hour": "h, hr, hrs, hour, hours, workhours, working hours, business hours, arbeitsstunden, "
        "std, stunde, stunden, hora, horas, heure, heures, ora, ore",
        "day": "d, dy, dys, day, days, wd, workday, workdays, working day, working days, business day, "
        "business days, t, tg, tag, tage, tagen, at, arbeitstag, arbeitstage, arbeitstagen, werktage, "
        "día, días, días hábiles, dias úteis, j, jr, jrs, jour, jours, jours ouvrés, g, giorno, giorni",
        "week": "w, wk, wks, week, weeks, work weeks, working weeks, "
        "wo, woche, wochen, sem, sems, semana, semanas, sm, semaine, "
        "semaines, settimana, settimane",
        "month": "mo, mos, mon, mons, mth, mths, month, months, monat, monate, monaten, mes, meses, mois, "
        "mese, mesi",
        # Known, so that they are never taken for days, but of no agreed length.
        "other": "m, s, ms, sec, secs, second, seconds, sekunden, y, yr, yrs, year, years, jahr, jahre, año, "
        "años, an, ans, anos, quarters, shift, shifts, schichten, sprint, sprints",
    }
)
_CALENDAR_DAYS = {"cd", "kt"}
# As in "edays", "fTage", "jours écoulés", "díast" and "diasd".
_ELAPSED_PREFIXES = ("e", "f", "elapsed", "calendar", "cal", "kalender")
_ELAPSED_SUFFIXES = ("e", "t", "d", "ecoule", "ecoules", "calendaires", "naturales", "corridos")


class Unit(NamedTuple):
    """`elapsed` time runs through weekends and holidays."""

    name: str
    elapsed: bool = False


DAY = Unit("day")


def unit_named(word: str) -> Unit | None:
    """
    >>> unit_named("Wochen"), unit_named("edays")
    (Unit(name='week', elapsed=False), Unit(name='day', elapsed=True))
    """
    key = fold(word)
    if key in _WORKING:
        return Unit(_WORKING[key])
    if key in _CALENDAR_DAYS:
        return Unit("day", elapsed=True)
    stems = [*map(key.removeprefix, _ELAPSED_PREFIXES), *map(key.removesuffix, _ELAPSED_SUFFIXES)]
    return next((Unit(_WORKING[stem], elapsed=True) for stem in stems if stem in _WORKING), None)
