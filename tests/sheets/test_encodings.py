import pytest

from tests.sheets.sheet_files import levels, refusal


def saved(names, encoding, heading="Name"):
    return "\n".join([f"{heading};A", *(f"{name};3" for name in names)]).encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "heading", "names"),
    [
        ("cp1252", "Name", ["Zoë O’Neil", "Søren Åberg", "João Gonçalves", "JÜRGEN WEIß"]),
        ("cp1250", "Name", ["Łukasz Wiśniewski", "Małgorzata Żak"]),
        ("cp1250", "Name", ["Jiří Dvořák", "Zdeněk Černý"]),
        ("cp1254", "Name", ["Ayşe Yılmaz", "Çağrı Öztürk"]),
        ("cp850", "Name", ["Jürgen Müller", "René Köhler"]),
        ("cp1251", "Имя", ["Иван Петров", "Ольга Смирнова"]),
        ("cp1253", "Όνομα", ["Γιώργος Παππάς"]),
        ("cp932", "氏名", ["田中さくら", "鈴木"]),
        ("gb18030", "姓名", ["王伟", "李娜"]),
        ("cp949", "이름", ["김민수"]),
    ],
)
def test_a_code_page_is_known_by_its_words(encoding, heading, names):
    assert list(levels(saved(names, encoding, heading))) == names


def test_code_pages_that_fit_equally_are_offered_with_a_sample():
    data = saved(["דוד לוי"], "cp1255")
    offered = {answer.value: answer.label for answer in refusal("matrix", data).answers}
    assert "דוד" in offered["cp1255"]
    assert list(levels(data, encoding="cp1255")) == ["דוד לוי"]


def test_a_stray_byte_in_utf8_is_reported_with_its_line():
    data = saved(["Zoë Müller", "Iván"], "utf-8") + b"\nRen\xe9;3"
    assert "Line 4" in str(refusal("matrix", data))


@pytest.mark.parametrize("encoding", ["nonsense", "zlib", "a\0"])
def test_an_unknown_encoding_is_refused(encoding):
    assert "no encoding" in str(refusal("matrix", b"Name,A", encoding=encoding))
