"""The usual headings of each kind of column, and the words that such columns hold."""

import re
from functools import lru_cache
from typing import NamedTuple

from projectdata.formats.tables.units import Unit, unit_named
from projectdata.formats.words import fold, plain_signs, vocabulary

# Ids, names, starts and finishes are listed best first.
_SPELLINGS = {
    "id": "id, task id, activity id, act id, job id, vorgangsnummer, vorgangsnr, vorgangs id, task number, "
    "task no, activity number, activity no, activity code, task code, nr, no, number, nummer, num, número, "
    "lfd nr, identificador, identificação, code, código, kennung, key, ref, pos, "
    "identifier, id no, id number, task identifier, task key, issue key, issue id, task ref, task label, "
    "activity label, activity ref, item id, work item id, step id, step no, row id, row number, s no, "
    "sl no, sr no",
    "name": "name, task name, activity name, job name, vorgangsname, aufgabenname, nombre, nombre de tarea, "
    "nombre de la tarea, nom, nom de la tâche, nome, nome da tarefa, nome attività, title, titel, "
    "bezeichnung, primary column",
    # The id if no other column is, else the name.
    "task": "task, tasks, activity, activities, job, step, vorgang, aufgabe, aktivität, tätigkeit, "
    "arbeitspaket, tarea, actividad, tâche, activité, tarefa, atividade, attività, work package, operation",
    "description": "description, task description, activity description, beschreibung, descripción, "
    "descrição",
    "duration": "duration, durations, dur, task duration, activity duration, original duration, "
    "planned duration, estimated duration, est duration, expected duration, processing time, dauer, "
    "vorgangsdauer, duración, durée, duração, durata",
    # The duration if no other column is.
    "time": "time, activity time, expected time, estimated time, estimate, length, zeit, tiempo, temps, "
    "tempo",
    "predecessors": "predecessors, predecessor, pred, preds, predecessor id, predecessor ids, "
    "predecessor tasks, predecessor task, predecessor activity, predecessor activities, "
    "predecessor details, immediate predecessor, immediate predecessors, preceding activity, "
    "preceding, preceding activities, preceded by, precedence, depends, depends on, dependent on, "
    "dependency, dependencies, deps, prerequisite, prerequisites, prereq, prereqs, blocked by, "
    "after, vorgänger, vorgaenger, "
    "abhängigkeiten, abhängig von, predecesoras, predecesora, predecesores, predecesor, prédécesseurs, "
    "prédécesseur, antécédents, antériorités, predecessoras, predecessora, predecessores, predecessori",
    # MS Project's other ways to link, each of which refers to its own kind of id.
    "unique_id": "unique id, uid, einmalige nr, eindeutige nr",
    "unique_id_links": "unique id predecessors, einmalige nr für vorgänger, eindeutige nr für vorgänger",
    "wbs_links": "wbs predecessors, psp vorgänger, psp code vorgänger",
    "successors": "successors, successor, succ, successor ids, successor details, immediate successors, "
    "followed by, nachfolger, sucesoras, successeurs, sucessoras, successori",
    "link_type": "link type, dependency type, relationship, relationship type, relation, relation type, "
    "predecessor type, link, dep type, pred type, rel type, "
    "anordnungsbeziehung, beziehung, aob, type, typ, art",
    "lag": "lag, lags, lag time, time lag, min lag, minimum lag, lead lag, lag lead, leads lags, lead "
    "or lag, "
    "lag or lead, lead and lag, lead lag time, lag lead time, lag duration, link lag, relationship lag, "
    "predecessor lag, dependency lag, zeitabstand, mindestabstand, décalage, desfase, posposición",
    "max_lag": "max lag, maximum lag, maximalabstand, höchstabstand",
    "release": "release, release date, release time, ready, ready date, ready time, not before, "
    "earliest begin, start not before, start no earlier than, available from, earliest start, earliest "
    "start date, "
    "freigabe, freigabedatum, freigabetermin, anfang nicht früher als",
    "latest_start": "latest start, latest start date, start no later than, start by, anfang nicht später als",
    "due": "due, due date, due time, due by, deadline, finish by, finish no later than, latest finish, "
    "latest finish date, stichtag, fällig, fällig am, fälligkeit, fälligkeitsdatum, frist, "
    "ende nicht später als, fecha límite, échéance, date limite, data limite, prazo, prazo final, scadenza",
    "constraint": "constraint type, constraint, primary constraint, einschränkungsart, einschränkung, "
    "tipo de restricción, type de contrainte, tipo de restrição",
    "constraint_date": "constraint date, primary constraint date, einschränkungstermin, einschränkungsdatum, "
    "fecha de restricción, date de contrainte, data da restrição, data de restrição",
    "summary": "summary, is summary, summary task, sammelvorgang, resumen, récapitulative, resumo",
    "active": "active, is active, aktiv, activo, activa, actif, ativo, ativa",
    "inactive": "inactive, inaktiv",
    "outline": "outline level, outline, indent level, wbs level, gliederungsebene, nivel de esquema, "
    "niveau hiérarchique, nível da estrutura de tópicos, nível de destaque",
    # An outline level if the table bears that out.
    "level": "level, lvl, indent, depth, ebene, nivel, niveau",
    "parent": "parent, parent id, parent task, parent task id, subtask of, übergeordneter vorgang",
    "wbs": "wbs, wbs code, outline number, psp, psp code, gliederungsnummer, edt, eap",
    "mode": "task mode, vorgangsmodus, modo de tarea, mode tâche, modo da tarefa",
    "calendar": "task calendar, calendar, vorgangskalender, kalender",
    # The dates that the planner's own tool worked out.
    "start": "early start, early start date, frühester anfang, es, start, start date, begin",
    "finish": "early finish, early finish date, frühestes ende, ef, finish, finish date, end",
    "milestone": "milestone, is milestone, meilenstein, hito, jalon, marco",
    # The events of an activity-on-arrow table.
    "from": "i, von, von knoten, anfangsknoten, anfangsereignis",
    "to": "j, bis, nach, nach knoten, endknoten, endereignis",
    # Beside these, "Earliest start" and its like are results too, not bounds.
    "result": "earliest finish, float, slack, total float, total slack, miss",
}
_ROLES = vocabulary(_SPELLINGS)
_RANKS = {key: rank for rank, key in enumerate(_ROLES)}
_TIMED = [
    (key, role)
    for key, role in _ROLES.items()
    if role in ("duration", "time", "lag", "max_lag", "release", "due")
]
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST = 100
_LINK_WORDS = re.compile("predec|depend|preced|prereq|vorganger|vorgaenger|successor|nachfolger")
_LOOSE_LINK_WORDS = re.compile(
    "^pred|after|waits?(for|on)|block(s|ed|er|ing)|follows|requires|links|starts?with|parallel"
)
_LAG_WORDS = re.compile(r"\b(lags?|zeitabstand)\b")
_LOOSE_LAG_WORDS = re.compile(
    r"\b(?<!leveling )(leads?|delay|offset|wait(ing)?|gap|overlap|pause|after"
    r"|buffer|abstand|wartezeit|versatz|verzug|verzogerung|retard|retraso|atraso)\b"
)

# Headings that put words which change nothing around a known one, such as predecessorTaskIDs.
_OF_TASK = "task|activity|job|step|item"
_PLANNED = (
    "expected|estimated?|est|planned|plan|scheduled|original|orig|normal|total|required|needed|net|working"
)
_OF_DATE = (
    f"(?:{_OF_TASK}|planned|plan|scheduled|estimated|est|expected|target|forecast|current|early|geplante[rs]"
    "|date|day|time|on|at|datum|termin|fecha|data|de|di|s)*"
)
_BEGINS = "start|begin|beginn|anfang|comienzo|inicio|inicial|debut|inizio"
_ENDS = "finish|end|ende|eind|fin|termino|conclusao|fim|final|fine"


def _event(alone: str, others: str) -> re.Pattern[str]:
    return re.compile(f"{alone}|(?:{alone}|{others})(?:node|event)|(?:node|event)(?:{alone}|{others})")


_COMPOUNDS = {
    "predecessors": re.compile(
        rf"(?:{_OF_TASK}|immediate|direct)*(?:predecessors?|dependson|dependenc(?:y|ies)|prerequisites?)"
        rf"(?:{_OF_TASK}|activities|ids?|nos?|numbers?|codes?|names?|keys?|list|s)*"
    ),
    "successors": re.compile(rf"(?:{_OF_TASK}|immediate)*successors?(?:{_OF_TASK}|activities|ids?|list|s)*"),
    "other_duration": re.compile(
        rf"(?:{_OF_TASK}|{_PLANNED}|atcompletion|work|calendar|elapsed)*(?:duration|dur)(?:of|the|{_OF_TASK}|{_PLANNED})*"
    ),
    "other_time": re.compile(
        rf"(?:{_OF_TASK}|{_PLANNED}|(?:number|num|no)(?:of)?|completion|time|tocomplete)+"
    ),
    "start": re.compile(rf"{_OF_DATE}(?:{_BEGINS}){_OF_DATE}"),
    "finish": re.compile(rf"{_OF_DATE}(?:{_ENDS}){_OF_DATE}"),
    "from": _event("from|source|tail", "i|start|starting|begin|initial|origin|predecessor|preceding"),
    "to": _event("to|target|head", "j|end|ending|finish|final|terminal|destination|successor|succeeding"),
    "likely": re.compile("(?:most)?(?:likely|probable)(?:case|time|duration|estimate)*"),
}

LINK_ROLES = ("predecessors", "successors")
DATE_ROLES = ("start", "finish")
# The rank of a heading that is known only by its words.
LOOSE = len(_RANKS)
# The roles that may give the durations, best first.
DURATION_ROLES = ("duration", "time", "other_duration", "other_time", "likely")
_STAND_INS = ("task", "description", "time", "result", "level", "unique_id", "unique_id_links", "wbs_links")
ROLES = tuple(role for role in _SPELLINGS if role not in _STAND_INS)

FLAGS = vocabulary(
    {
        True: "yes, y, true, 1, x, ja, j, wahr, sí, oui, vrai, sim, verdadero, verdadeiro, active, aktiv",
        False: "no, n, false, 0, nein, falsch, non, faux, não, falso, inactive, inaktiv",
    }
)
# In a column of task types.
SUMMARY_TYPES = {"summary", "summarytask", "wbssummary", "sammelvorgang"}
# English, German, Spanish, French, Portuguese and Italian. No code has two meanings.
LINK_CODES = vocabulary(
    {
        "FS": "FS, EA, FC, FD, TI, FI",
        "SS": "SS, AA, CC, DD, II",
        "FF": "FF, EE, TT",
        "SF": "SF, AE, CF, DF, IT, IF",
    }
)
LINK_TYPES = LINK_CODES | vocabulary(
    {
        "FS": "finish to start, finish start, finish to start fs, ende anfang, normalfolge",
        "SS": "start to start, start start, start to start ss, anfang anfang, anfangsfolge",
        "FF": "finish to finish, finish finish, finish to finish ff, ende ende, endfolge",
        "SF": "start to finish, start finish, start to finish sf, anfang ende, sprungfolge",
    }
)


class Heading(NamedTuple):
    """What a heading means. Of several ids or names, that of the lowest `rank` is taken."""

    role: str | None
    rank: int = 0
    unit: Unit | None = None


@lru_cache(maxsize=4096)
def understand(text: str) -> Heading:
    """
    >>> understand("Dauer (Wochen)").role, understand("duration_in_hours").unit.name
    ('duration', 'hour')
    """
    text = plain_signs(text.strip()[:_LONGEST])
    if text in ("#", "N°", "№"):
        return Heading("id", _RANKS["nr"])
    key = fold(_BRACKETS.sub("", text))
    unit = next(filter(None, map(_unit_in, _BRACKETS.findall(text))), None)
    if unit is None and re.search("calendar|elapsed|kalender", fold(text)) and "dur" in key:
        unit = Unit("day", elapsed=True)
    if key in _ROLES:
        return Heading(_ROLES[key], _RANKS[key], unit)
    if _ROLES.get(numbered := key.rstrip("0123456789")) in (*LINK_ROLES, "link_type", "lag"):
        return Heading(_ROLES[numbered], unit=unit)
    for spelling, role in _TIMED:
        if key.startswith(spelling) and (named := _unit_in(key.removeprefix(spelling))):
            return Heading(role, unit=named)
    if (
        len(key) > 3
        and key.endswith(("s", "e", "en"))
        and (named := unit_named(key))
        and named.name != "other"
    ):
        return Heading("time", unit=named)
    return _compound(_words(_BRACKETS.sub("", text)), unit)


def _words(text: str) -> list[str]:
    return list(filter(None, map(fold, re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", text))))


def _compound(words: list[str], unit: Unit | None) -> Heading:
    for k, end in [(first, first + count) for first in range(len(words)) for count in (2, 1)]:
        if len(word := "".join(words[k:end])) > 2 and (named := _unit_in(word)):
            words, unit = (
                words[:k] + words[end:],
                named._replace(elapsed=True) if unit and unit.elapsed else unit or named,
            )
            break
    key = "".join(words)
    role = next((role for role, pattern in _COMPOUNDS.items() if pattern.fullmatch(key)), None)
    # "Total" and "Planned" alone say nothing of time.
    return Heading(None if role == "other_time" and not (unit or "time" in key) else role, LOOSE, unit)


def speaks_of_links(heading: str, *, loosely: bool = False) -> bool:
    return bool(_LINK_WORDS.search(fold(heading)) or (loosely and _LOOSE_LINK_WORDS.search(fold(heading))))


def speaks_of_lags(heading: str, *, loosely: bool = False) -> bool:
    words = " ".join(_words(heading.replace("+/-", " offset ")))
    return bool((_LOOSE_LAG_WORDS if loosely else _LAG_WORDS).search(words))


def type_and_lag(text: str) -> tuple[str, str] | None:
    """What a cell in a column of link types says.

    >>> type_and_lag("Start-to-Start"), type_and_lag("FF + 2d"), type_and_lag("PR_SS"), type_and_lag("hard")
    (('SS', ''), ('FF', '+ 2d'), ('SS', ''), None)
    """
    word, *lag = re.split(r"(?=[+-] ?[0-9])", plain_signs(text), maxsplit=1)
    kind = LINK_TYPES.get(fold(word.removeprefix("PR_")))
    return (kind, "".join(lag)) if kind else None


def _unit_in(words: str) -> Unit | None:
    key = fold(words)
    return unit_named(key) or unit_named(re.sub("^(in|en(?!de?$)|em)", "", key))
