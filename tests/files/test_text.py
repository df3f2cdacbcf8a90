import pytest

from refts.files.text import decode, folded, read_text
from refts.messages import InputError

TEXT = "3.a: « causalité » vérifiée\n3.b: 0,5 – 2²\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_end_gives_the_same_text(encoding, end):
    assert decode(TEXT.replace("\n", end).encode(encoding)) == TEXT


def test_a_file_saved_by_two_editors_keeps_the_accents_of_both():
    assert decode("φ été\n".encode() + "déjà".encode("cp1252")) == "φ été\ndéjà"


@pytest.mark.parametrize(
    ("text", "encoding"), [("vérifiée", "mac-roman"), ("vérifiée", "cp850"), ("ответ", "cp1251")]
)
def test_another_code_page_is_refused_rather_than_garbled(text, encoding):
    with pytest.raises(InputError, match=r"line 2: .*Save the file as UTF-8"):
        decode(f"title\n{text}".encode(encoding))


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b"%PDF-1.7 ...", "a PDF"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "a photo"),
        (b"\0\0\0\x18ftypheic", "a photo"),
        (b"{\\rtf1\\ansi 3.a: oui}", "RTF"),
        (bytes(range(256)), "not a text file"),
    ],
)
def test_a_binary_file_is_named_for_what_it_is(data, named):
    with pytest.raises(InputError, match=named):
        decode(data)


def test_an_unusable_path_is_named_with_the_cause(tmp_path):
    (tmp_path / "big.txt").write_bytes(b"1" * 11)
    for name, cause in [("big.txt", "larger than"), ("none.txt", "no such file"), ("", "folder")]:
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            read_text(tmp_path / name, limit=10)


def test_folding_ignores_case_accents_and_punctuation():
    assert folded(" Dernière\xa0modification (NOTE)") == "derniere modification note"
