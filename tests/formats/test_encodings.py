import bz2
import contextlib
import gzip
import io
import lzma
import random
import zipfile

import pytest

from hmmtag.errors import HmmtagError, HmmtagWarning

TSV = "The\tDET\ncafé\tNOUN\nisn’t\tAUX\n.\tPUNCT\n\nNaïve\tADJ\n!\tPUNCT\n"
SENTENCES = [
    [("The", "DET"), ("café", "NOUN"), ("isn’t", "AUX"), (".", "PUNCT")],
    [("Naïve", "ADJ"), ("!", "PUNCT")],
]
RUSSIAN = (
    "Вчера вечером мы долго гуляли по старому городу и говорили о том , что будет летом . "
    "Потом пошёл сильный дождь , и все побежали домой пить горячий чай с вареньем ."
)


def as_tsv(text):
    return "".join(f"{word}\tX\n" for word in text.split())


def words_of(corpus):
    return " ".join(word for sentence in corpus for word, _ in sentence)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings_are_recognised_with_or_without_a_mark(read, encoding, mark):
    assert read((mark + TSV).encode(encoding)) == SENTENCES


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_is_recognised_in_a_script_with_few_zero_bytes(read, encoding):
    assert words_of(read(as_tsv(RUSSIAN).encode(encoding))) == RUSSIAN


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files_are_recognised_by_content(read, module):
    assert read(module.compress(TSV.encode("utf-16"))) == SENTENCES
    assert read(module.compress(TSV.encode() + b"\n") * 2) == SENTENCES * 2


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_truncated_archive_is_an_error(read, module):
    with pytest.raises(HmmtagError, match="damaged or cut short"):
        read(module.compress(TSV.encode())[:-12])


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_damage_anywhere_in_a_later_stream_never_gives_a_short_result(read, module):
    stream = module.compress(TSV.encode() + b"\n")
    for at in range(len(stream)):
        with pytest.raises(HmmtagError, match="damaged or cut short"):
            read(stream + (stream[:at] or b"more"))
        # Some bytes, such as gzip's time stamp, have no bearing on the content.
        with contextlib.suppress(HmmtagError):
            altered = stream[:at] + bytes([stream[at] ^ 0x55]) + stream[at + 1 :]
            assert read(stream + altered) == SENTENCES * 2


@pytest.mark.parametrize("size", [4, 100_000])
def test_xz_streams_may_be_padded_with_zeros_in_fours(read, size):
    stream = lzma.compress(TSV.encode() + b"\n")
    assert read((stream + bytes(size)) * 3) == SENTENCES * 3
    with pytest.raises(HmmtagError, match="damaged or cut short"):
        read(stream + bytes(size + 1) + stream)


@pytest.mark.parametrize("module", [bz2, lzma])
def test_streams_that_unpack_to_several_chunks_are_read_whole(read, module):
    assert read(module.compress((TSV.encode() + b"\n" * 1000) * 300) * 2) == SENTENCES * 600


@pytest.mark.parametrize(
    "untidy",
    [
        TSV.replace("\n", "\r\n"),
        TSV.replace("\n", "\r"),
        TSV.replace("\n", "\r\r\n"),
        TSV.rstrip("\n"),
        TSV.replace("\n", " \t \n"),
        TSV.replace("\n\n", "\n\n\n\n"),
        TSV.replace("\n\n", "\n   \n"),
        TSV.replace("\t", " \t "),
        TSV.replace("\n\n", "\n\n\ufeff"),
        TSV.replace("DET\n", "DET\xa0\n"),
        "\n\n" + TSV + "\n\n",
    ],
)
def test_line_ends_and_stray_blanks_make_no_difference(read, untidy):
    assert read(untidy) == SENTENCES


@pytest.mark.parametrize("inside", ["\u2028", "\u2029", "\x85", "\xa0", "\u200c", "\x0c", "\x1c"])
@pytest.mark.parametrize("template", ["{}\tNOUN\n", "{} : NOUN\n", "{}/NOUN\n", "{}  NOUN\n"])
def test_only_line_feeds_and_returns_end_lines(read, template, inside):
    assert read(template.format(f"a{inside}b")) == [[(f"a{inside}b", "NOUN")]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("café", "windows-1252"),
        ("It ’s “ fine ” — for £ 5", "windows-1252"),
        ("El niño comió piñas ¿ verdad ?", "windows-1252"),
        ("Grüße für die schönen Mädchen", "windows-1252"),
        ("A naïve señor met Bjørn in São Paulo at a café", "windows-1252"),
        ("Včera večer jsme šli přes náměstí a viděli tři žluté koně u řeky", "windows-1250"),
        ("Wczoraj żółty pies zjadł całą gęś i poszedł spać pod świerkiem", "windows-1250"),
        ("Wczoraj żółty pies zjadł całą gęś i poszedł spać pod świerkiem", "iso-8859-2"),
        ("Dün akşam çocuğun öğretmeni ışığı açtı ve kapıyı yavaşça kapattı", "windows-1254"),
        ("Grüße für die schönen Mädchen", "mac-roman"),
        (RUSSIAN, "windows-1251"),
        (RUSSIAN, "koi8-r"),
        ("私 は 猫 が 好き です", "cp932"),
        ("私 は 猫 が 好き です", "euc-jp"),
    ],
)
def test_a_code_page_is_guessed_with_one_warning(read, text, encoding):
    with pytest.warns(HmmtagWarning, match=f"read as {encoding}.*--encoding") as caught:
        assert words_of(read(as_tsv(text).encode(encoding))) == text
    assert len(caught) == 1


def test_a_code_page_may_first_show_far_into_the_file(read):
    content = "a\tDET\n\n" * 60_000 + "café\tNOUN\n"
    with pytest.warns(HmmtagWarning, match="corpus:120001: .*windows-1252"):
        assert read(content.encode("cp1252"))[-1] == [("café", "NOUN")]


def test_too_little_evidence_for_a_code_page_is_an_error(read):
    with pytest.raises(HmmtagError, match=r"corpus:2: .*best guess, \S+, is not safe.*--encoding"):
        read("a\tX\nмир\tX\n".encode("cp1251"))


def test_a_named_encoding_is_used_without_a_warning(read):
    assert read("мир\tX\n".encode("cp1251"), encoding="cp1251") == [[("мир", "X")]]
    assert read(TSV.encode("utf-16-be"), encoding="utf-16") == SENTENCES


@pytest.mark.parametrize(
    ("content", "line"),
    [(TSV.encode() + b"d\xe9j\xe0\tADV\n", 8), (b"a\tX\nd\xe9\tX\n" + TSV.encode(), 2)],
)
def test_utf8_with_a_stray_byte_is_not_taken_for_a_code_page(read, content, line):
    with pytest.raises(HmmtagError, match=f"corpus:{line}: the byte 0xe9 .*--encoding"):
        read(content)


@pytest.mark.parametrize("name", ["klingon", "base64", "idna", "unicode_escape"])
def test_what_is_no_text_encoding_is_refused(read, name):
    with pytest.raises(HmmtagError, match="not a known encoding"):
        read(TSV, encoding=name)


def test_documents_and_other_binary_data_are_named(read):
    document = io.BytesIO()
    with zipfile.ZipFile(document, "w") as archive:
        archive.writestr("word/document.xml", "<p>Hello</p>")
    for content, kind in [
        (b"%PDF-1.7\n1 0 obj\n", "a PDF"),
        (document.getvalue(), "Word"),
        (random.Random(1).randbytes(3000), "binary data"),
        (b"a\tX\n\0b\tX\nc\tXY\n", "binary data"),
        (b"a\tDET\n" * 2000 + b"\0\0\0", ":2001: this is binary data"),
    ]:
        with pytest.raises(HmmtagError, match=kind):
            read(content)
