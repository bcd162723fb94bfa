"""The usual headings of each kind of column, and the words that such columns hold."""

import re
from typing import NamedTuple

from projectdata.formats.tables.units import Unit, unit_named
from projectdata.formats.words import fold, plain_signs, vocabulary

# Ids and names are listed best first.
_SPELLINGS = {
    "id": "id, task id, activity id, act id, job id, vorgangsnummer, vorgangsnr, vorgangs id, task number, "
    "task no, activity number, activity no, activity code, task code, nr, no, number, nummer, num, número, "
    "lfd nr, identificador, identificação, code, código, kennung, key, ref, pos",
    "name": "name, task name, activity name, job name, vorgangsname, aufgabenname, nombre, nombre de tarea, "
    "nombre de la tarea, nom, nom de la tâche, nome, nome da tarefa, nome attività, title, titel, "
    "bezeichnung",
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
    "preceding activities, preceded by, precedence, depends, depends on, dependent on, dependency, "
    "dependencies, deps, prerequisite, prerequisites, blocked by, after, vorgänger, vorgaenger, "
    "abhängigkeiten, abhängig von, predecesoras, predecesora, predecesores, predecesor, prédécesseurs, "
    "prédécesseur, antécédents, antériorités, predecessoras, predecessora, predecessores, predecessori",
    # MS Project's other ways to link, each of which refers to its own kind of id.
    "unique_id": "unique id, uid, einmalige nr, eindeutige nr",
    "unique_id_links": "unique id predecessors, einmalige nr für vorgänger, eindeutige nr für vorgänger",
    "wbs_links": "wbs predecessors, psp vorgänger, psp code vorgänger",
    "successors": "successors, successor, succ, successor ids, successor details, immediate successors, "
    "followed by, nachfolger, sucesoras, successeurs, sucessoras, successori",
    "link_type": "link type, dependency type, relationship, relationship type, relation, relation type, "
    "predecessor type, anordnungsbeziehung, aob, type, typ, art",
    "lag": "lag, lags, lag time, time lag, min lag, minimum lag, zeitabstand, mindestabstand",
    "max_lag": "max lag, maximum lag, maximalabstand, höchstabstand",
    "release": "release, release date, release time, ready, ready date, ready time, not before, "
    "start not before, start no earlier than, available from, earliest start, earliest start date, "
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
    # Beside these, "Earliest start" and its like are results too, not bounds.
    "result": "earliest finish, float, slack, total float, total slack",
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

LINK_ROLES = ("predecessors", "successors")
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
    if key in _ROLES:
        return Heading(_ROLES[key], _RANKS[key], unit)
    if _ROLES.get(numbered := key.rstrip("0123456789")) in LINK_ROLES:
        return Heading(_ROLES[numbered])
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
    last_word = re.split(r"[\s_/,-]+", text)[-1]
    return Heading(None, unit=unit or (unit_named(last_word) if len(last_word) > 2 else None))


def speaks_of_links(heading: str) -> bool:
    return _LINK_WORDS.search(fold(heading)) is not None


def _unit_in(words: str) -> Unit | None:
    key = fold(words)
    return unit_named(key) or unit_named(re.sub("^(in|en|em)", "", key))
