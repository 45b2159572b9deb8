"""The words that data sheets put around a life, in their many languages. Patterns are matched without regard to case."""

import re

from dst.readers.quantities import unit_pattern

#: Around a word, only letters of scripts that use spaces count as part of it.
LETTER = r"a-zß-öø-ɏα-ωά-ώа-яёіїєґ"


def _any(stems: str, whole: str = "") -> re.Pattern[str]:
    """Matches one of `stems` anywhere, or one of `whole` as a word of its own."""
    words = rf"|(?<![{LETTER}])(?:{whole})(?![{LETTER}])" if whole else ""
    return re.compile(stems + words, re.IGNORECASE)


#: The shared spellings of the hour, and the abbreviations that mean it only straight after a number.
_HOUR = rf"(?:{unit_pattern('time', 'h')}|hs|ur|u|tim|t|год)"
_KIND_OF_HOUR = (
    r"(?:operating|burning|running|operational|life|rated|service)[ -]|betriebs|brenn|brand|bedrijfs|drifts?"
)
#: A unit in a script with spaces must end its word, unless a level follows at once.
HOUR_UNIT = rf"(?:(?:{_KIND_OF_HOUR}|[个個])?{_HOUR}(?:(?<![{LETTER}])|(?!(?!l\d\d)[{LETTER}])))"
THOUSAND = rf"(?:k(?=[ ]?{HOUR_UNIT})|(?:k|thousand|tausend|tsd|mille|mila|mil|tys|tis|bin|тысяч|тыс)(?![{LETTER}])\.?)"
#: What shows that a number without an hour unit is something else.
OTHER_UNIT = re.compile(
    r" ?(?:[%°€$£¥]|流明|ルーメン|次|回|元|円|(?:k|kelvin|lm|lumens?|lúmenes|lumen[a-z]{1,2}|lx|lux|cd|k?wh?|watts?|m?ah?|k?v|vac|vdc|"
    r"k?hz|mm|cm|m|m2|nm|k?g|ft|pcs|pieces|units|times|x|on/off|cycles?|switch\w{0,9}|schalt\w{0,9}|zyklen|cicl[oi]s?|"
    rf"cykl\w{{0,3}}|eur|usd|gbp|pln|sek|kr|лм|к|вт|циклов)(?![{LETTER}]))",
    re.IGNORECASE,
)
HOURS_WORD = re.compile(rf"(?<![{LETTER}]){HOUR_UNIT}", re.IGNORECASE)
HOURS_LABEL = re.compile(rf"(?<![{LETTER}0-9]){HOUR_UNIT}\.?[)\]]?[ :=>≥~\t\n]*$", re.IGNORECASE)

LIFE = _any(
    r"life ?(?:time|span)|longevity|lebensdauer|nutzungsdauer|brenndauer|durée|duree|longévité|durata|duraci[oó]n|duração|"
    r"durabili|levensduur|livslängd|livstid|levetid|elinikä|käyttöikä|żywotno|zywotno|trwało|trwalo|życia|životnos|"
    r"élettartam|ömr|ömür|viață|срок\w? служб|ресурс|термін служб|寿命|壽命|수명|ζωής|tuổi thọ|อายุ|عمر",
    r"life|lives|lasts?|lasting|vie|vida|vita|rated(?: for| at| to)?",
)
#: "Rated" alone is said of anything.
RATED = re.compile(r"\brated\b", re.IGNORECASE)
MAINTAINED = _any(
    r"maint[ae]i?n|maintien|manten|manuten|retain|retention|remaining|lichtstrom|lumenbehoud|lichtstroom|ljusflöde|"
    r"strumie|светов\w{2,3} поток|维持|維持|유지|(?:initial|original) (?:light|lum|out|flux|bright)|light output|"
    r"lumen output|of initial|luminous flux|flu(?:x|jo|sso|xo) (?:lumin|ini)|"
    r"\b(?:de|of|du|del|do|di) (?:its |the |su |son |seu |suo |la |sa )?(?:flu(?:x|jo|sso|xo)|lumi[èn]|luz|bright|brillo)",
    r"llmf|lmf|lm(?= ?[:=>≥])",
)
LOST = _any(
    r"depreciat|dépréciat|decay|degrad|light loss|lumen loss|loss of (?:light|lum|flux)|rückgang|光衰|attenuation"
)
NOT_FLUX = _any(
    r"fail|ausfall|défaill|surviv|humid|feuchte|efficien|wirkungsgrad|dimm|toleran|saving|±|\+/-|power factor|load|"
    r"confidence|reflect|capacit|kapazit|of (?:the )?(?:leds|units|luminaires|population)|gloss|glanz|transmi[st]|"
    r"of (?:\w+ ){0,2}colou?r|colou?r (?:retention|maint)|availability|uptime|\bcosts?\b|less (?:energy|power)|energy (?:use|cons)",
    r"rh|thd|cri|lor",
)
FAILURE = _any(r"fail|ausf[aä]ll|défaill|fallo|falha|guast|uitval|bortfall|awari|отказ|失效|故障", r"afv")
SURVIVAL = _any(r"surviv|überleb|supervivencia|sopravviv", r"lsf")
MTBF = _any(r"mean time", r"mtbf|mttf")
#: TM-21's word for a life past the cap, which may not be quoted.
CALCULATED = _any(r"calculated|theoreti|berechnet|rechnerisch|calculé|calculad[oa]|calcolat|teóric|théoriq", r"calc")
CALCULATED_NOTE = re.compile(rf"\.? ?[(\[][^()]{{0,20}}?(?:{CALCULATED.pattern})", re.IGNORECASE)
LED_TEST = _any(r"lm[- ]?8[04]|tm[- ]?2[18]")
LED_ALONE = _any(r"led[ -]?(?:modul|chip|package|life|lebens)|light source|lichtquelle|光源")
LUMINAIRE = _any(r"luminaire|fixture|leuchte|luminaria|armatur|apparecchio|灯具", r"system")
TEST = _any(
    r"lm[- ]?8[04]|measured|gemessen|messdauer|prüf|geprüft|getest|testdauer|essai|ensa[yi]|prueba|probad|collaud|badan|"
    r"испыт|тест|测试|測試|试验|試験|实测|시험",
    r"test\w{0,8}|data|prov[ae]",
)
DRIVER = _any(
    r"driver|treiber|betriebsger|vorschalt|netzteil|konverter|control ?gear|ballast|power supply|alimenta|appareillage|"
    r"drivdon|zasilacz|драйвер|блока? питания|电源|電源|驱动|驅動|드라이버",
    r"psu|evg|ecg|gear",
)
#: The driver as the subject of a sentence, whose life may be named several clauses later.
DRIVER_SUBJECT = re.compile(
    rf"(?:{DRIVER.pattern})s? (?:is|are|has|have|designed|rated|offers?|provides?|section)\b", re.IGNORECASE
)
OTHER_LAMP = _any(r"metal halide|fluorescent|incandescent|halogen|sodium", r"hid|hps|cfl")
#: Other things whose life a sheet may name.
OTHER_PART = _any(
    rf"{OTHER_LAMP.pattern}|sensor|lüfter|batter|akku|photo ?(?:cell|control)|gasket|surge (?:module|protector|device)",
    r"fans?|relay",
)
#: Beside a temperature: it is a limit of use, and not the one at which a life holds.
LIMIT = _any(r"cold[ -]start|start(?:ing|-?up)? temp|storage|lagertemp")
DRIVER_HEADING = re.compile(
    rf"(?:(?:led|electronic|integral) )?(?:{DRIVER.pattern})\w{{0,3}}(?: (?:data|specifications?|details))?",
    re.IGNORECASE,
)
WARRANTY = _any(r"warrant|guarant|garan[tz]|gwaranc|гарант|质保|保修|保固|保証|보증")
UNRELATED = _any(
    rf"{WARRANTY.pattern}|salt|salz|salin|盐雾|corrosion|weather|batter|akku|"
    r"emergency|burn-in|annual|jährlich|switching|interval|storage|shelf|capacitor|photocell|mean time",
    r"mtbf|mttf|uv",
)
TEST_LENGTH = _any(
    r"test(?:ing|ed)? (?:duration|time|length|period|hours)|hours tested|duration|testdauer|prüfdauer|测试时[间长]"
)
#: Factors that stand beside lumen maintenance in a table, and are not it.
NOT_LLMF = _any(r"dirt|room surface|luminaire maintenance|multiplier", r"rsmf|ldd")
#: What follows a life in a row of a table: the conditions for which it holds.
CONDITION = _any(rf"{FAILURE.pattern}|temperat|° ?[cf]|^@", r"tc|tcase|ta|tq")
_LEVEL = r"(?<![a-z\d])(?:[lqm] ?-?|lm|b\d\dl)[5-9]\d(?!\d)"
ABOUT_LIGHT = _any("|".join(each.pattern for each in (LIFE, MAINTAINED, LOST)))
#: A line without any of these says nothing about life, and is not read for it.
ABOUT_LIFE = _any("|".join([_LEVEL, *(each.pattern for each in (LIFE, MAINTAINED, LOST, FAILURE, MTBF, LED_TEST))]))
#: The labels of rows whose values are wanted, or must not be taken for a life.
TOPIC = _any(
    "|".join(each.pattern for each in (ABOUT_LIFE, DRIVER, UNRELATED, TEST))
    + r"|manufacturer|hersteller|brand|product name|produktname|constant l|konstantlicht|ambient cond|environment"
)
#: After an amount of hours: they are a rate of use.
PER_YEAR = re.compile(
    r"\.? ?(?:/ ?|(?:per|a|an|each|every|pro|im|par|por|al|all'|w|в) ?)(?:year|yr|annum|jahr|an|año|ano|anno|jaar|år|rok|"
    rf"roku|год|年|a|y)(?![{LETTER}])|\.? ?(?:annually|yearly|jährlich|rocznie|p\.a\.|of (?:annual|yearly))",
    re.IGNORECASE,
)
#: After an amount of hours: what follows is about something else.
TURN = _any(
    r"[,;|(\[\n•·、。]|\. | - ",
    r"based|per|according|acc|to|with|and|from|by|as|in|using|nach|gemäß|mit|und|selon|avec|et|según|con|y|secondo|e",
)
AT = ("at", "@", "after", "bei", "nach", "à", "après")
AND = _any("[,、&]", r"and|or|und|oder|et|ou|y|e|en|och|og|i|oraz|и|while|but")
#: Words that may stand between a level and its hours without loosening the tie.
FILLER = _any(
    r"hours?|stunden",
    r"exceeds?|exceeding|greater|theoretical|at|after|of|for|is|up|to|over|more|than|min|approx|about|rating|reported|calculated|projected|bei|nach|bis|zu|ca|"
    r"à|a|après|de|dopo|bij|na|vid|przy|po|при|до|не|менее|более|h|hrs?|std|tm|lumen|maintenance|led|nominal|útil|utile",
)
NOT_HOURS_LABEL = re.compile(
    r"(?:flux|lumens?|output|lichtstrom|cct|cycles|zyklen|sku|code|ref|art|item|no|nr|model|ean|iec|en|iso|din|ul|"
    r"[#€$£¥])[ .:=)\]-]{0,4}$",
    re.IGNORECASE,
)
_REPORTED, _PROJECTED = _any(r"reported"), _any(r"projected|estimated")
_REPORTED_LIFE = _any(r"reported\W{1,3}(?:\w{1,20}\W{1,3}){0,2}(?:l\d\d|life)|(?:l\d\d|tm-21)\W{1,3}reported")


def says_calculated(label: str, around: str) -> bool:
    """Whether `label` marks a life past TM-21's cap. "Projected" does so only where a reported life stands `around` it."""
    is_the_other = _PROJECTED.search(label) and not _REPORTED.search(label) and _REPORTED_LIFE.search(around)
    return bool(CALCULATED.search(label) or is_the_other)
