import json

import pytest

from ocsg.files.text.decoding import ENCODINGS, decode_all, encoding_preview, guessed_encoding
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.errors import InputError
from tests.support.files import AGENTS, HARVEST, LINKS, TASKS, harvest_data, opened, refusal


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_in_every_form(encoding, line_end):
    as_json = [json.dumps(harvest_data(), indent=1)]
    for texts in as_json, [AGENTS, TASKS, LINKS]:
        reading = opened(*(text.replace("\n", line_end).encode(encoding) for text in texts))
        assert (reading.instance, reading.warnings) == (HARVEST, ())


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        *[(n, "cp1252") for n in ("Müller", "Größe", "Équipe d’été", "Ação", "Café – 5 €", "Å")],
        *[(n, "gbk") for n in ("北区救援队", "甲", "A队", "鑫源公司", "张堃（一组）")],
        *[(n, "cp1252") for n in ("Søren Hélène Muñoz", "Guðrún", "Tank m³", "£k", "Niccolò")],
        *[(n, "cp949") for n in ("김민수", "서울 물류센터", "개발팀")],
        *[(n, "cp1250") for n in ("Łukasz", "Michał Wałęsa", "Jiří Dvořák", "Petrović", "Győző")],
        ("Çağlar Yılmaz", "cp1254"),
        ("Северный отряд", "cp1251"),
        ("きたの救援チーム", "cp932"),
        ("臺北市消防局救援隊", "cp950"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_shown(name, code_page):
    reading = opened(*(t.replace("Ash", name).encode(code_page) for t in (AGENTS, TASKS, LINKS)))
    assert reading.instance.agents[0] == name
    assert (reading.instance.communication == HARVEST.communication).all()
    assert "encoding was guessed" in reading.warnings[0]
    assert "--encoding" in reading.warnings[0]


def test_a_chosen_encoding_applies_to_the_files_that_are_not_unicode():
    files = [("a.csv", "Name\nΝίκος,Anna".encode("cp1253")), ("b.csv", "Zoë".encode())]
    diagnostics = Diagnostics()
    assert decode_all(files, diagnostics, "windows-1253") == ["Name\nΝίκος,Anna", "Zoë"]
    assert diagnostics.warnings == ()
    assert encoding_preview(files, "cp1253") == ["Νίκος"]
    assert all(encoding_preview(files, encoding) for encoding in ENCODINGS)
    assert guessed_encoding(files) in ENCODINGS
    assert guessed_encoding([files[1], ("c.xlsx", b"PK\x03\x04\xe9")]) is None


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("klingon", "not a known"),
        ("hex", "not a known"),
        ("utf-8", "a.csv, line 2: the text is not"),
    ],
)
def test_an_encoding_that_cannot_be_used_is_refused(encoding, cause):
    with pytest.raises(InputError, match=cause):
        decode_all([("a.csv", b"Name\nZo\xeb")], Diagnostics(), encoding)


def test_a_stray_byte_does_not_spoil_the_rest():
    agents = AGENTS.replace("Ash", "北区").encode().replace(b"Birch", b"Bj\xf6rk")
    reading = opened(agents, TASKS)
    assert reading.instance.agents == ("北区", "Björk", "Cedar")
    assert "line 3" in reading.warnings[0]


def test_accents_match_however_they_are_stored():
    reading = opened(AGENTS.replace("Ash", "Zoe\u0308"), TASKS, LINKS.replace("Ash", "Zoë"))
    assert reading.instance.agents[0] == "Zoë"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(range(256)) * 4, "not text"),
        (AGENTS.encode("utf-16")[:-1], "cut off"),
    ],
)
def test_what_is_not_text_is_refused(content, cause):
    assert cause in refusal(content)
