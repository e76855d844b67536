"""What a heading says, in English or Bangla, or in the commonest words of other languages."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from prokop.data import diseases
from prokop.data.places.gazetteer import find_district
from prokop.data.reader.values.cells import bare
from prokop.data.roles import ROLES

# English words match whole; Bangla stems match within a word, since endings attach to them.
_WORDS = {
    **{name: role.words for name, role in ROLES.items()},
    "affected": "affected",
    "population": "population pop inhabitants জনসংখ্যা poblacion población populacao população",
    "amount": (
        "count counts value values n number num freq frequency observation observed সংখ্যা valor "
        "valeur cantidad numero número anzahl jumlah"
    ),
    "cumulative": (
        "total totals cumulative cum cumul cumulated accumulated running ytd মোট ক্রমপুঞ্জ "
        "acumulado acumulados cumulé totale totales"
    ),
    "new": (
        "new newly daily today 24 24h weekly inc incident নতুন দৈনিক ২৪ সাপ্তাহিক nuevos novos nouveaux "
        "nuevas nuovi"
    ),
    "derived": (
        "rate ratio percent percentage pct % per avg average mean smoothed rolling ma positivity "
        "active current currently growth change cfr index since lat latitude lon lng "
        "longitude density rates prop proportion 100k 100000 per100k median perc lag lagged log roll "
        "activos ativos actifs predicted prediction forecast fitted previous prev quarantine quarantined "
        "হার শতকরা গড় tasa taxa taux"
    ),
    "measure": (
        "rain rainfall precipitation precip prcp humidity rh temperature temp tmax tmin tavg tmean "
        "wind windspeed pressure sunshine dew dewpoint moisture vegetation ndvi altitude elevation "
        "aqi pm25 pm10 mobility stringency doses vaccinations বৃষ্টি তাপমাত্রা আর্দ্রতা lluvia chuva "
        "pluie precipitacion precipitación temperatura température humedad umidade humidité"
    ),
    "subgroup": (
        "male female males females men women child children imported negative পুরুষ নারী মহিলা "
        "hombres mujeres hommes femmes govt government private সরকারি বেসরকারি"
    ),
    "unconfirmed": (
        "suspected suspect suspects probable possible সন্দেহ সম্ভাব্য sospechosos sospechoso "
        "suspeitos suspeito probables"
    ),
    "person": "age ages agegroup sex gender phone mobile বয়স লিঙ্গ edad idade âge sexo sexe",
    "history": "days duration stay delay infector",
    "facility": "facility facilities clinic centre center provider establecimiento প্রতিষ্ঠান",
    "kind": (
        "disease diseases diagnosis pathogen condition syndrome indicator target measure metric "
        "variable signal dx element unit units রোগ সূচক enfermedad evento doença agravo maladie "
        "indicador indicateur"
    ),
    "serial": (
        "id sl sn serial unnamed code fips pcode uid uuid epid row # ক্রমিক আইডি codigo código "
        "codice"
    ),
    "date": "date dates day time timestamp dt reported report period তারিখ দিন fecha dia día jour",
    "onset": "onset symptom symptoms sintomas síntomas উপসর্গ",
    "version": "asof version issue vintage snapshot",
    "week": "week wk epiweek eweek se সপ্তাহ semana semaine",
    "month": "month months mon মাস mes mês mois",
    "year": "year yr বছর সাল ano año annee année",
    "start": "start starting starts beginning begin commencing from শুরু ini inicio início debut début",
    "aside": (
        "birth birthday birthdate dob born nacimiento nascimento nasc naissance "
        "updated update discharge entry outcome exposure publication published modified "
        "হালনাগাদ জন্ম"
    ),
    "district": "district districts zila zilla dist জেলা",
    "division": "division divisions বিভাগ",
    "upazila": "upazila upazilla upazilas thana union ward subdistrict উপজেলা থানা ইউনিয়ন",
    "place": (
        "region area location place state province country county city zone territory name "
        "jurisdiction municipality countries ou এলাকা অঞ্চল স্থান দেশ pais país pays provincia "
        "departamento municipio município región région comuna adm admin loc governorate "
        "prefecture barangay lga département departement distrito estado uf regiao região regione "
        "provinsi bundesland"
    ),
    "filler": "of in the last hours hour hrs no to so far 19 lab fever de ঘণ্টা ঘন্টা গত",
}
_AGES = re.compile(r"\b\d{1,2} ?(-|_|to) ?\d{1,2}\b|(<|>|\bunder|\bover) ?\d|\d ?(\+|plus)")
_WHOLE: dict[str, str] = {}
_STEMS: dict[str, str] = {}
for _meaning, _words in _WORDS.items():
    for _word in unicodedata.normalize("NFC", _words).split():
        (_WHOLE if _word.isascii() else _STEMS)[_word] = _meaning
# Short words turn up by chance within names, as "cas" and "per" do in Casper.
_PIECES = sorted(
    {word for word in (*_WHOLE, *diseases.WORDS) if len(word) > 3}
    | {"new", "cum", "num", "age", "lab"},
    key=lambda word: (-len(word), word),
)
_PIECE = re.compile("|".join(_PIECES), re.IGNORECASE)
_RUN_TOGETHER = re.compile(rf"(?<![^\W_])(?:{_PIECE.pattern}){{2,4}}(?![^\W_])", re.IGNORECASE)
# Other ways to write what the words above say, applied in turn.
_RESPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in {
        "%": " % ",
        r"per[ _](day|week)": "new",
        r"^long_?$": "longitude",
        r"week[ _]?of[ _]?(the )?year": "week",
        r"day[ _]?of[ _]?(the )?week": "dow",
        r"(?<![a-z])(adm|admin|lag|roll|rolling|ma|avg)_?\d+": r"\1 ",
        r"since[ _](yesterday|last[ _]report)": "new",
        r"since(?=[ _](\d|jan|the[ _]|start|begin))|this[ _]year": "total",
        r"(?<=\w[ _.])todate\b": "total",
        r"infected[ _]by": "infector",
        r"^as[ _]of([ _]date)?$": "version",
        r"^(current|this)[ _]week$": "new count",
        r"(current|this)[ _]week": "new",
        r"# ?of\b|^# (?=\w)": "number ",
        # DHIS2's organisationunitname, periodid and dataname.
        r"org(ani[sz]ation)?[ _]?unit": "place ",
        r"^data ?(element)? ?(?=(name|id|code)?$)": "element ",
        r"^period(?=name|id|code)": "period ",
        # HXL's tags, such as #affected+infected+dead.
        r"(?<=#affected)\+infected(?=\+)": "",
        r"#(?=[a-z]{3})|(?<=\w)\+(?=[a-z])": " ",
    }.items()
]
_SEROTYPE = re.compile(r"\bdenv? ?[1-4]\b")
_TOTAL = re.compile(
    r"(.* )?(grand |sub[- ]?)?totals?:?( .*)?|sum|all( \w+s)?|overall|world|national"
    r"|both( sexes)?|all (age groups|ages combined)|(whole|entire) country|(nation|country)wide"
    r"|(.* )?(সর্ব|উপ-?)?মোট( .*)?|সারা ?দেশ|উভয়"
)

_ICU = re.compile(r"\b(icu|(intensive|critical) care)\b|আইসিইউ|নিবি")
_ADMITTED = re.compile(r"\b(admissions?|admitted)\b|ভর্তি")
_HOSPITAL = re.compile(r"\bhosp(itals?|itali[sz](ed|ations?))?\b|হাসপাতাল")
_NOW = re.compile(r"\b(current(ly)?|now|still|census|occupied|occupancy)\b|বর্তমান|এখন")
_PRESENT = re.compile(
    r"\b(in ?patients?|in hospitals?|under treatment|hosp(itali[sz]ed)? patients)\b|চিকিৎসাধীন"
)
_NOT_PATIENTS = re.compile(
    r"\b(rate|ratio|percent(age)?|pct|per|avg|average|mean|change|capacity|available|vacant|free)\b"
    r"|%|হার|খালি"
)
_FACILITY = re.compile(r"(hospital|laboratory|lab|হাসপাতাল\S*)( (name|id|code|no|নাম))?")
_SORT = re.compile(
    r"(?<![a-z])((sero|sub|geno)?types?|tipo|class(ification)?|severity|species|virus|strain"
    r"|lineage|variant|serogroup|transmission)(?![a-z])|ধরন"
)
_BEDS = re.compile(r"\bbeds?\b|শয্যা")


_PLACES = ("district", "division", "upazila", "place")
NO_COUNT = ("derived", "serial", "person", "population", "measure", "history")


class Heading(NamedTuple):
    meanings: frozenset[str]
    rest: str  # The words that mean nothing to us: a place, perhaps.
    place: str  # The same, with words such as "division" and "city".
    special_series: str | None  # Patients in hospital, or a kind of case.
    disease: str

    def says(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)

    @property
    def series(self) -> str | None:
        """Which count it names. "Deaths among confirmed cases" are deaths; "positive tests" are cases."""
        if self.says(*NO_COUNT):
            return None
        return next(
            (s for s in ("deaths", "recovered", "cases", "tests") if s in self.meanings), None
        )

    @property
    def names_places(self) -> bool:
        return self.says(*_PLACES) and not self.says(
            "serial", "cases", "kind", "facility", "person", "measure"
        )


@lru_cache(maxsize=8192)
def heading(text: str) -> Heading:
    spaced = _spaced(text[:200])
    meanings, rest, place, disease = set(), [], [], ""
    for word in re.findall(r"[^\s_\-/().,:;|]+", spaced):
        if named := diseases.named_by(bare(word)):
            disease = disease or named
            continue
        known = "" if find_district(word) else _meaning_of(bare(word))
        meanings.add(known)
        rest += [] if known else [word]
        place += [word] if not known or known in _PLACES else []
    words = re.sub(r"[\s_\-/().,:;|]+", " ", spaced).lower().strip()
    meanings.discard("")
    if re.search(r"\d days", words):  # A span of time, as in "last 7 days", is nobody's stay.
        meanings.discard("history")
    if _FACILITY.fullmatch(words):
        meanings.add("facility")
    if meanings & {"cases", "deaths"} and _AGES.search(bare(spaced).replace("_", "-")):
        meanings = meanings - {"person"} | {"subgroup"}
    if "unconfirmed" in meanings or _SEROTYPE.search(words):
        meanings.add("subgroup")
    # "Dengue", "Affected" and "Suspected" count cases without saying so.
    implied = meanings & {"unconfirmed", "affected"}
    only = meanings - implied <= {"amount", "cumulative", "new", "filler", "subgroup"}
    if (disease or implied) and only and all(map(find_district, rest)):
        meanings.add("cases")
    series = _kind_of_case(words, meanings) or _hospital_series(words, meanings)
    return Heading(frozenset(meanings), " ".join(rest), " ".join(place), series, disease)


def _spaced(text: str) -> str:
    """With spaces between its words, as "TotalCases" and "dailyconfirmed" lack."""

    def apart(found: re.Match[str]) -> str:
        word = found[0]
        pieces = _PIECE.findall(word)
        return " ".join(pieces) if "".join(pieces) == word else word

    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?<!SUB)(?=TOTAL$)", " ", text)
    text = diseases.in_single_words(text)
    for pattern, plain in _RESPELLINGS:
        text = pattern.sub(plain, text)
    return _RUN_TOGETHER.sub(apart, text)


def _kind_of_case(words: str, meanings: set[str]) -> str | None:
    if meanings & {"deaths", "recovered", "tests", "date", *NO_COUNT}:
        return None
    return next(
        (n for n, role in ROLES.items() if role.heading and re.search(role.heading, words)), None
    )


def _hospital_series(words: str, meanings: set[str]) -> str | None:
    """A bare "hospitalised" is new patients in some files and all patients in others: no guess."""
    now, admitted, beds = _NOW.search(words), _ADMITTED.search(words), _BEDS.search(words)
    other = {"deaths", "recovered", "tests", "date", *NO_COUNT[1:]} & meanings
    if other or _NOT_PATIENTS.search(words) or (beds and not now):
        return None
    if _ICU.search(words):
        flow = admitted or {"new", "cumulative"} & meanings
        return "in_icu" if (now or not flow) and "non icu" not in words else None
    if now:
        return (
            "in_hospital"
            if admitted or beds or _HOSPITAL.search(words) or _PRESENT.search(words)
            else None
        )
    if "চিকিৎসাধীন" in words or (_PRESENT.search(words) and not admitted and "new" not in meanings):
        return "in_hospital"
    newly = "new" in meanings and re.search(r"hospitali[sz]", words)
    return "admissions" if admitted or newly else None


def names_sorts(title: str) -> bool:
    """Whether a column sorts cases by their illness, as "Serotype" and "Severity" do."""
    said = heading(title)
    return not said.says(*_PLACES, "facility") and bool(_SORT.search(_spaced(title[:200]).lower()))


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(bare(name)))


def _meaning_of(word: str) -> str:
    if word.isascii():
        return _WHOLE.get(word, "")
    stems = [stem for stem in _STEMS if word.startswith((stem, f"সর্ব{stem}"))]
    return _STEMS[max(stems, key=len)] if stems else ""
