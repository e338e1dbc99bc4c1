"""German, French, Spanish and Portuguese, put into the English words that the parsers know.

A text is read in one language at a time, because they share words:
"Di" is Tuesday in German and Sunday in French.
"""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from .errors import AmbiguousLanguage, NotationError
from .text import plain, quoted, unaccented

Value = TypeVar("Value")

# Each English phrase, and the words for it without their accents. Those with no phrase are dropped.
_GERMAN = """
    mon: montag montags mo | tue: dienstag dienstags di | wed: mittwoch mittwochs mi
    thu: donnerstag donnerstags do | fri: freitag freitags fr
    sat: samstag samstags sonnabend sonnabends sa | sun: sonntag sonntags so | weekend: wochenende
    and: und u | to: bis | except: ausser | h: uhr h | closed: geschlossen ruhetag | first: erster ersten
    last: letzter letzten | every: alle jede jeden jedes | daily: taglich | weekly: wochentlich
    fortnightly: vierzehntagig vierzehntaglich zweiwochentlich | monthly: monatlich
    quarterly: vierteljahrlich quartalsweise | half-yearly: halbjahrlich | yearly: jahrlich
    days: tag tage tagen tagig | weeks: woche wochen | months: monat monate monaten
    quarter: quartal | years: jahr jahre
    times: mal x besuch besuche | once: einmal | twice: zweimal | 3 times: dreimal | 4 times: viermal
    2: zwei | 3: drei | 4: vier | 6: sechs | 8: acht | per: pro im je | : von am
"""
_FRENCH = """
    mon: lundi lundis lun lu | tue: mardi mardis mar ma | wed: mercredi mercredis mer me
    thu: jeudi jeudis jeu je | fri: vendredi vendredis ven ve | sat: samedi samedis sam sa
    sun: dimanche dimanches dim di | and: et | to: a au | except: sauf | h: h | closed: ferme
    first: premier | last: dernier | every: tous toutes chaque | daily: quotidien quotidienne
    weekly: hebdomadaire hebdo | twice a week: bihebdomadaire | fortnight: quinzaine
    monthly: mensuel mensuelle mensuelles | twice a month: bimensuel bimensuelle
    every 2 months: bimestriel bimestrielle | quarterly: trimestriel trimestrielle
    half-yearly: semestriel semestrielle | yearly: annuel annuelle | days: jour jours
    weeks: semaine semaines | months: mois | quarter: trimestre | years: an ans annee
    times: fois x visite visites | 1: un une | 2: deux | 3: trois | 4: quatre | 6: six | 8: huit | per: par
    : le les la du de
"""
_SPANISH = """
    mon: lunes lun lu | tue: martes mar ma | wed: miercoles mie mi | thu: jueves jue ju
    fri: viernes vie vi | sat: sabado sabados sab sa | sun: domingo domingos dom do | and: y
    to: a al hasta | h: h hs horas | except: excepto salvo menos | closed: cerrado | first: primer
    last: ultimo | every: cada todos todas | daily: diario diaria | weekly: semanal semanalmente
    fortnightly: quincenal | fortnight: quincena | monthly: mensual mensuales mensualmente
    every 2 months: bimestral
    quarterly: trimestral | half-yearly: semestral | yearly: anual | days: dia dias | weeks: semana semanas
    months: mes meses | quarter: trimestre | years: ano anos | times: vez veces x visita visitas | 1: un una
    2: dos | 3: tres | 4: cuatro | 6: seis | 8: ocho | per: por | : el los la las de
"""
_PORTUGUESE = """
    mon: segunda segundas seg | tue: terca tercas ter | wed: quarta quartas qua | thu: quinta quintas qui
    fri: sexta sextas sex | sat: sabado sabados sab | sun: domingo domingos dom | and: e
    to: a as ao aos ate | h: h hs horas | except: exceto excepto menos | closed: fechado encerrado
    first: primeiro primeira | last: ultimo ultima | every: cada todo toda todos todas
    daily: diario diaria | weekly: semanal semanalmente | fortnightly: quinzenal | fortnight: quinzena
    monthly: mensal mensais mensalmente
    every 2 months: bimestral | quarterly: trimestral | half-yearly: semestral
    yearly: anual | days: dia dias | weeks: semana semanas | months: mes meses | quarter: trimestre
    years: ano anos | times: vez vezes x visita visitas | 1: um uma | 2: dois duas | 3: tres | 4: quatro
    6: seis | 8: oito | per: por no na | : o os de das feira feiras
"""


def _dictionary(entries: str) -> dict[str, str]:
    pairs = (entry.split(":") for entry in re.split(r"[|\n]", entries.strip()))
    return {word: english.strip() for english, words in pairs for word in words.split()}


LANGUAGES = {
    "German": _dictionary(_GERMAN),
    "French": _dictionary(_FRENCH),
    "Spanish": _dictionary(_SPANISH),
    "Portuguese": _dictionary(_PORTUGUESE),
}
_WORD = re.compile(r"[^\W\d_]+")
_SPANISH_INITIALS = {"j": "jue", "v": "vie", "s": "sab", "d": "dom"}  # as in "L-V"
_NUMBERED_DAYS = {"2": "seg", "3": "ter", "4": "qua", "5": "qui", "6": "sex"}  # 2ª is Monday
# Portuguese weekdays are ordinals too, so "segunda terça-feira" may be the second Tuesday.
_ORDINAL_OR_DAY = re.compile(
    r"\b(?:segunda|quarta|quinta|[2-5]a) (?:segunda|terca|quarta|quinta|sexta)-?\s?feira"
)
_IDIOMS: dict[str, list[tuple[str, str | Callable[[re.Match[str]], str]]]] = {
    "German": [
        (r"(\d{1,4}) ?-? ?tag(?:ig|lich)", r"alle \1 tage"),
        (r"(\d{1,4}) ?-? ?wochentlich", r"alle \1 wochen"),
    ],
    "French": [(r"\bdu mois\b", "")],
    "Spanish": [
        (r"\bdel mes\b", ""),
        (r"\bl(?: ?- ?| a )([jvsd])\b", lambda match: f"lun-{_SPANISH_INITIALS[match[1]]}"),
    ],
    "Portuguese": [
        (r"\bdo mes\b|[- ]feiras?\b", ""),
        (r"\b([2-6])a\b", lambda match: _NUMBERED_DAYS[match[1]]),
        (r"^(?:as|aos|a) |(?<=\btodas )as ", ""),
    ],
}


def read_in_any_language(text: str, read: Callable[[str], Value], language: str | None = None) -> Value:
    """`read` takes plain English. `language` settles a text that two languages read differently."""
    words = plain(text)
    try:
        return read(words)
    except NotationError as error:
        readings, failure = {}, error
    for name, english in _translations(words).items():
        try:
            readings[name] = read(english)
        except NotationError as error:
            failure = error
    if language in readings:
        return readings[language]
    if len(set(readings.values())) > 1:
        meanings = " and ".join(f"{value} in {name}" for name, value in readings.items())
        raise AmbiguousLanguage(f"{quoted(text)} means {meanings}. Write the weekday in full.")
    if not readings:
        raise failure
    return next(iter(readings.values()))


def language_of(texts: Iterable[str]) -> str | None:
    """The one language that fits all the foreign texts, such as a column's cells, if there is one."""
    fitting = set(LANGUAGES)
    for text in set(texts):
        if found := _translations(text[:200].casefold()):
            fitting &= set(found)
    return fitting.pop() if len(fitting) == 1 else None


def _translations(words: str) -> dict[str, str]:
    """The text in English, from each language that knows all of its words."""
    found, bare = {}, unaccented(words)
    for name, dictionary in LANGUAGES.items():
        text = bare
        for pattern, replacement in _IDIOMS[name]:
            text = re.sub(pattern, replacement, text)
        parts = _WORD.findall(text)
        if parts and all(word in dictionary for word in parts) and not _ORDINAL_OR_DAY.search(bare):
            found[name] = _translated(text, dictionary)
    return found


def _translated(text: str, dictionary: dict[str, str]) -> str:
    return " ".join(_WORD.sub(lambda word: dictionary[word[0]], text).split())
