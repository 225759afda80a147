"""Which code page some bytes are in. A few names are too little for statistics, so rules decide."""

import re
from collections.abc import Iterator
from itertools import islice

CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1251": "Cyrillic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "mac_roman": "Western, from an old Mac",
    "cp850": "Western, from DOS",
    "iso8859_2": "Central European, ISO 8859-2",
    "cp852": "Central European, from DOS",
    "koi8_r": "Cyrillic, KOI8-R",
    "cp866": "Cyrillic, from DOS",
    "euc_jp": "Japanese, EUC",
}
_TOLD_BY_STATISTICS = ["cp1252", "gb18030", "cp950", "cp932", "cp949", "cp1251"]
# The accented letters of each language that a code page serves. The first page wins a tie.
_ALPHABETS = {
    "cp1252": "äöüßé àâçéèêëîïôœùûü áéíñóúüç áâãàçéêíóôõú àèéìòù æøåé åäöéšžõü áðéíóúýþæö",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüß",
    "cp1254": "âçğıîöşü",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
# Inside the alphabets, but not how their languages are spelt: 'Petroviæ' is 'Petrović'.
_MISSPELT = re.compile("iæ$|iè$|[aeiou]ø|ø[aeiu]|^è[a-df-qs-z]|[^aeiou]ñ[^aeiouáéíóú]|ñs|õ$")
_COMMON_HANGUL = frozenset(
    "가각간갈감갑값강개객거건검게격견결경계고곡곤골공과곽관광교구국군권귀규균그근금급기길김"
    "나난날남내너네년노농능니다단달담당대더덕데도독돈동두드득등디라락란람랑래량러레력련렬령례로록론"
    "료룡루류률르름리린림마만망매면명모목무문물미민바박반발방배백버번범법베변별병보복본봉부북분불비빈"
    "사산삼상새색생서석선설섭성세센소속손송수숙순술스승시식신실심아악안암애액야약양어언엄업에여역연열염영예"
    "오옥온와완왕외요용우욱운울웅원월위유육윤율은음의이익인일임입자작장재저적전점정제조족종주준중지직진질집"
    "차착찬창채책처천철청체초총최추축춘출충치카코크타탁태택터테토통투트특팀파판팔편평포표품프피필"
    "하학한할함합항해행향허헌험혁현협형혜호홍화확환활황회효후훈휘희젝컴"
)
_SAMPLE_WORDS = 500
_FROM_FOREIGN_BYTE = re.compile(rb"[\x80-\xff][\x30-\x39\x40-\xff]{0,200}")
_LETTERS_BEFORE = re.compile(rb"[A-Za-z]*\Z")
_LONGEST_BEGINNING = 20
_LATIN_WORD = re.compile(r"[A-Za-z]*(?:[À-ÿŒœŠšŽž]{1,2}[A-Za-z]+)*[À-ÿŒœŠšŽž]{0,2}")
_LETTER_RUN = re.compile(rb"[A-Za-z\x80-\xff]+")
_MEASURE = re.compile(rb"[cdkm]?m[\xb2\xb3]|\xa3[km]|\xb5[a-z]|[Nn][\xb0\xba]")  # m³, £k, µg, Nº
_CYRILLIC_WORD = re.compile(rb"[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]*")
_WESTERN_SIGNS = re.compile("[\x00-@[-`{-\x7f€£¥§©®°±²³µ·ºª«»¿¡–—‘’“”„…•™\xa0]")


def foreign_words(content: bytes) -> Iterator[bytes]:
    """The first few hundred words that are not plain ASCII."""
    for rest in islice(_FROM_FOREIGN_BYTE.finditer(content), _SAMPLE_WORDS):
        before = content[max(0, rest.start() - _LONGEST_BEGINNING) : rest.start()]
        yield _LETTERS_BEFORE.findall(before)[0] + rest[0]


def guess_code_page(words: list[bytes]) -> str:
    sample = b" ".join(words)
    if _is_everyday_korean(sample):
        return "cp949"
    if (latin := _best_latin_page(sample)) != "cp1252":
        return latin
    if _is_everyday_chinese(sample):
        return "gb18030"
    western = _WESTERN_SIGNS.sub(" ", sample.decode("cp1252", "replace")).split()
    if sum(bool(_LATIN_WORD.fullmatch(word)) for word in western) >= 0.9 * len(western):
        return "cp1252"
    if all(map(_CYRILLIC_WORD.fullmatch, re.findall(rb"[\x80-\xff]+", sample))):
        return "cp1251"
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(sample, cp_isolation=_TOLD_BY_STATISTICS, threshold=1).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"


def _is_everyday_korean(sample: bytes) -> bool:
    """Korean bytes are sound Chinese too, but Chinese seldom gives the commonest syllables."""
    signs = [sign for sign in sample.decode("cp949", "replace") if not sign.isascii()]
    common = sum(sign in _COMMON_HANGUL for sign in signs)
    return len(set(signs)) > 1 and common >= 0.8 * len(signs)


def _is_everyday_chinese(sample: bytes) -> bool:
    try:
        signs = [c.encode("gb18030") for c in sample.decode("gb18030") if not c.isascii()]
    except UnicodeDecodeError:
        return False
    # GB 2312 has its punctuation in rows A1 to A3, and its commonest characters in B0 to D7.
    rows = [sign[0] for sign in signs if sign[1] > 0xA0]
    return sum(0xA1 <= row <= 0xA3 or 0xB0 <= row <= 0xD7 for row in rows) >= 0.6 * len(signs)


def _best_latin_page(sample: bytes) -> str:
    """The page in which most words keep to one language; Western unless nearly all of them do."""
    words = {
        word
        for word in _LETTER_RUN.findall(sample)
        if len(word) > 1 and not word.isascii() and not _MEASURE.fullmatch(word)
    }
    sound = {page: sum(_is_spelt_soundly(word, page) for word in words) for page in _ALPHABETS}
    best = max(sound, key=sound.__getitem__)
    return best if sound[best] >= 0.75 * len(words) else "cp1252"


def _is_spelt_soundly(word: bytes, page: str) -> bool:
    text = word.decode(page, "replace").replace("İ", "i").lower()
    accented = {letter for letter in text if not letter.isascii()} - set("’‘“”„–—…€\xa0")
    return (
        sum(map(str.isascii, text)) >= len(text) / 4
        and not _MISSPELT.search(text)
        and any(accented <= set(alphabet) for alphabet in _ALPHABETS[page].split())
    )
