"""From bytes to text, in whatever encoding the file was saved."""

import codecs
import re
from collections.abc import Sequence
from itertools import islice

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.model.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp1251": "Cyrillic",
}
_SAMPLE_BYTES = 4096
_SAMPLE_WORDS = 500
_FOREIGN_WORD = re.compile(rb"[\x80-\xff][\x30-\x39\x40-\xff]{0,200}")
_LATIN_WORD = re.compile(r"[A-Za-z]*(?:[À-ÿŒœŠšŽž]{1,2}[A-Za-z]+)*[À-ÿŒœŠšŽž]{0,2}")
_CYRILLIC_WORD = re.compile(rb"[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]*")
_WESTERN_SIGNS = re.compile("[\x00-@[-`{-\x7f€£¥§©®°±²³µ·ºª«»¿¡–—‘’“”„…•™\xa0]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"\A(\s*)```\w*")


def decode_all(files: Sequence[tuple[str, bytes]], diagnostics: Diagnostics) -> list[str]:
    """Files in a code page are guessed together, so that a name reads the same in each."""
    texts = [_unicode(name, content, diagnostics) for name, content in files]
    words = [
        word[0]
        for (_, content), text in zip(files, texts, strict=True)
        if text is None
        for word in islice(_FOREIGN_WORD.finditer(content), _SAMPLE_WORDS)
    ]
    code_page = _guess_code_page(words) if words else ""
    return [
        _unwrapped(name, _legacy(name, content, code_page, diagnostics) if text is None else text)
        for (name, content), text in zip(files, texts, strict=True)
    ]


def _unicode(name: str, content: bytes, diagnostics: Diagnostics) -> str | None:
    """None if the content is in a code page."""
    if wide := _wide_encoding(content):
        try:
            return content.decode(wide)
        except UnicodeDecodeError:
            raise InputError(f"{name} is {wide.upper()} text, but damaged or cut off.") from None
    try:
        return content.decode()
    except UnicodeDecodeError:
        text = content.decode(errors="surrogateescape")
    sound = content.decode(errors="ignore")
    strays, letters = len(text) - len(sound), len(sound) - len(sound.encode("ascii", "ignore"))
    if letters < 2 * strays and not content.startswith(codecs.BOM_UTF8):
        return None
    mended = text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )
    first = next(_STRAY.finditer(text)).start()
    line = text.count("\n", 0, first) + 1
    diagnostics.warn(
        f"{name}, line {line}: a byte that is not UTF-8 was read as {shown(mended[first])}.",
    )
    return mended


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero beside each digit and separator.
    head = content[:_SAMPLE_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess_code_page(words: list[bytes]) -> str:
    """A few names are too little for statistics, so the usual cases go by rule."""
    sample = b" ".join(words)
    if _is_everyday_chinese(sample):
        return "gb18030"
    western = _WESTERN_SIGNS.sub(" ", sample.decode("cp1252", "replace")).split()
    if sum(bool(_LATIN_WORD.fullmatch(word)) for word in western) >= 0.9 * len(western):
        return "cp1252"
    if all(map(_CYRILLIC_WORD.fullmatch, re.findall(rb"[\x80-\xff]+", sample))):
        return "cp1251"
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=1).best()
    return best.encoding if best and best.encoding in _CODE_PAGES else "cp1252"


def _is_everyday_chinese(sample: bytes) -> bool:
    try:
        signs = [c.encode("gb18030") for c in sample.decode("gb18030") if not c.isascii()]
    except UnicodeDecodeError:
        return False
    # GB 2312 has its punctuation in rows A1 to A3, and its commonest characters in B0 to D7.
    rows = [sign[0] for sign in signs if sign[1] > 0xA0]
    return sum(0xA1 <= row <= 0xA3 or 0xB0 <= row <= 0xD7 for row in rows) >= 0.6 * len(signs)


def _legacy(name: str, content: bytes, code_page: str, diagnostics: Diagnostics) -> str:
    text = content.decode(code_page, "replace")
    example = re.search(r"[A-Za-z]{0,20}[^\x00-\x7f]\w*", text)
    diagnostics.warn(
        f"{name} is not in UTF-8, so its encoding was guessed: {_CODE_PAGES[code_page]} "
        f"({code_page}). If {shown(example[0] if example else 'a name')} looks wrong, "
        "save the file as UTF-8.",
        "code page",
    )
    return text


def _unwrapped(name: str, text: str) -> str:
    """Without byte-order marks or a Markdown fence, and with one kind of line end."""
    head = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(head)) > 4 + len(head) / 20:
        raise InputError(f"{name} is not text. Use JSON, CSV or an .xlsx workbook.")
    text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if _FENCE.match(text):
        text = _FENCE.sub(r"\1", text).rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError(f"{name} is empty.")
    return text
