"""From bytes to text, in whatever encoding the file was saved."""

import codecs
import re
from collections.abc import Sequence

from ocsg.files.text.code_pages import CODE_PAGES, foreign_words, guess_code_page
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import tidy
from ocsg.model.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Those to offer in a list, with their labels. Any other that Python knows may be chosen too.
ENCODINGS = CODE_PAGES
_SAMPLE_BYTES = 4096
_PREVIEW_WORDS = 6
_LONGEST_PREVIEW = 30
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"\A(\s*)```\w*")


def decode_all(
    files: Sequence[tuple[str, bytes]], diagnostics: Diagnostics, encoding: str | None = None
) -> list[str]:
    """`encoding` is that of the files that are not Unicode. Without it they are guessed together,
    so that a name reads the same in each."""
    if encoding is not None:
        _check_known(encoding)
    guess = "" if encoding else guessed_encoding(files) or ""
    texts = []
    for name, content in files:
        if not _is_in_code_page(content):
            text = _unicode(name, content, diagnostics)
        elif encoding:
            text = _as_chosen(name, content, encoding)
        else:
            text = _as_guessed(name, content, guess, diagnostics)
        texts.append(_unwrapped(name, text))
    return texts


def guessed_encoding(files: Sequence[tuple[str, bytes]]) -> str | None:
    """One of `ENCODINGS`; None if every file is Unicode or a workbook, and nothing is to choose."""
    words = _words_in_code_page(files)
    return guess_code_page(words) if words else None


def encoding_preview(files: Sequence[tuple[str, bytes]], encoding: str) -> list[str]:
    """A few of the words that depend on the encoding, as they read in this one."""
    _check_known(encoding)
    words = list(dict.fromkeys(_words_in_code_page(files)))[:_PREVIEW_WORDS]
    return [tidy(word.decode(encoding, "replace"))[:_LONGEST_PREVIEW] for word in words]


def _words_in_code_page(files: Sequence[tuple[str, bytes]]) -> list[bytes]:
    texts = [content for _, content in files if not content.startswith(b"PK\x03\x04")]
    return [word for text in texts if _is_in_code_page(text) for word in foreign_words(text)]


def _check_known(encoding: str) -> None:
    try:
        b"text".decode(encoding, "replace")
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"{shown(encoding)} is not a known encoding. Try one of {', '.join(ENCODINGS)}."
        ) from None


def _is_in_code_page(content: bytes) -> bool:
    """As opposed to Unicode, which may have a stray byte here and there."""
    if content.isascii() or content.startswith(codecs.BOM_UTF8) or _wide_encoding(content):
        return False
    sound = content.decode(errors="ignore")
    strays = len(content) - len(sound.encode())
    letters = len(sound) - len(sound.encode("ascii", "ignore"))
    return letters < 2 * strays


def _unicode(name: str, content: bytes, diagnostics: Diagnostics) -> str:
    if wide := _wide_encoding(content):
        try:
            return content.decode(wide)
        except UnicodeDecodeError:
            raise InputError(f"{name} is {wide.upper()} text, but damaged or cut off.") from None
    try:
        return content.decode()
    except UnicodeDecodeError:
        text = content.decode(errors="surrogateescape")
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


def _as_chosen(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: the text is not in the encoding {shown(encoding)}. "
            "Choose another, or save the file as UTF-8."
        ) from None


def _as_guessed(name: str, content: bytes, code_page: str, diagnostics: Diagnostics) -> str:
    example = next(foreign_words(content)).decode(code_page, "replace")
    diagnostics.warn(
        f"{name} is not in UTF-8, so its encoding was guessed: {ENCODINGS[code_page]} "
        f"(--encoding {code_page}). If {shown(example)} looks wrong, choose another encoding "
        "or save the file as UTF-8.",
        "code page",
    )
    return content.decode(code_page, "replace")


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
