"""Word, OpenDocument, EPUB and PDF files, from the input to the output."""

import random
import warnings
from pathlib import Path

import pytest
from document_files import WRITERS, docx, epub, odt, pdf, printed, run, zipped

from hmmtag import HmmtagError, HmmtagWarning

ANIMALS = ["cat", "dog", "horse", "goat", "owl", "fox", "hare"]
BOOK = ["A title with no stop"] + [
    f"The {a} met the {b} at the café and they talked about Tom & Ann until it was late. "
    f"Then the {b} went home alone"
    for a in ANIMALS
    for b in ANIMALS
]
BINARY = ["docx", "odt", "epub", "pdf"]
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize("kind", [*BINARY, "md", "html"])
def test_every_kind_of_file_gives_the_sentences_of_plain_text(sentences, kind):
    assert sentences(WRITERS[kind](BOOK), f"book.{kind}") == sentences(WRITERS["txt"](BOOK))


@pytest.mark.parametrize("kind", BINARY)
def test_offsets_count_the_prose_and_the_name_does_not_matter(objects, kind):
    first, second = objects(WRITERS[kind](["We left.", "Go home and sleep."]))
    assert (first["spans"][1], second["spans"][0]) == ([3, 7], [10, 12])


def test_a_document_can_come_through_a_pipe(cli):
    assert cli("tag", stdin=WRITERS["docx"](["She sleeps"])).stdout == "She/PRON sleeps/VERB\n"


def field(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def test_word_gives_what_a_reader_sees(sentences):
    box = f"<w:txbxContent><w:p>{run('In a box')}</w:p></w:txbxContent>"
    paragraphs = [
        run("It is un") + run("real") + "<w:r><w:tab/><w:t>to</w:t><w:br/><w:t>me</w:t></w:r>",
        f"{run('We ')}<w:del><w:r><w:delText>never </w:delText></w:r></w:del>"
        f"<w:moveFrom>{run('then ')}</w:moveFrom><w:ins>{run('left')}</w:ins>",
        f"{run('See ')}{field('begin')}<w:r><w:instrText>IF</w:instrText></w:r>{field('begin')}"
        f"{field('separate')}{run('1')}{field('end')}{field('separate')}{run('above')}{field('end')}",
        f"<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('One ')}",
        f"<w:r><w:rPr><w:vanish/></w:rPr><w:t>secret</w:t></w:r>{run('paragraph')}",
        f"{run('Around ')}<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>{run('it')}",
    ]
    body = "".join(f"<w:p>{each}</w:p>" for each in paragraphs)
    body += "".join(f"<w:tc><w:p>{run(cell)}</w:p></w:tc>" for cell in ("left", "right"))
    assert sentences(docx(body, notes=f"<w:p>{run('A note')}</w:p>")) == [
        *("It is unreal to me", "We left", "See above", "One paragraph", "Around it", "In a box"),
        *("left", "right", "A note"),
    ]


def test_open_document_gives_what_a_reader_sees(sentences):
    body = """<text:tracked-changes><text:p>Deleted</text:p></text:tracked-changes>
    <text:h>Title</text:h>
    <text:p>un<text:span>real</text:span><text:s text:c="999999999"/>cats<text:note>
    <text:note-citation>1</text:note-citation><text:p>A note</text:p></text:note>

    sleep<office:annotation><text:p>A comment</text:p></office:annotation></text:p>
    <table:table-cell><text:p>cell</text:p></table:table-cell>"""
    assert sentences(odt(body)) == ["Title", "unreal cats sleep", "cell", "A note"]


def test_a_book_is_read_in_the_order_of_its_spine(sentences):
    first = '<p>We<span epub:type="pagebreak">7</span> left&nbsp;early</p>'
    assert sentences(epub(first, "Later")) == ["We left early", "Later"]


def test_a_pdf_joins_lines_words_and_pages_and_keeps_the_rest_apart(sentences):
    first = [
        (60, 760, 10, "The Gazette 11"),
        (60, 720, 16, "Council news of the day"),
        (60, 700, 10, "The council approved the devel-"),
        (60, 688, 10, "opment of a park for the people"),
        (60, 676, 10, "of the town. It will open near"),
        (60, 80, 7, "A footnote"),
    ]
    second = [
        (60, 760, 10, "The Gazette 12"),
        (60, 720, 10, "Leeds in May or June, they say"),
        (60, 708, 10, "• bring some water for the walk"),
        (60, 696, 10, "• leave"),
        *((60, 660, 10, "Name"), (160, 660, 10, "Home town")),
        *((60, 648, 10, "Ann Lee"), (160, 648, 10, "Rome")),
        (280, 40, 10, "- xii -"),
    ]
    assert sentences(pdf([first, second])) == [
        "Council news of the day",
        "The council approved the development of a park for the people of the town .",
        "It will open near Leeds in May or June , they say",
        *("A footnote", "bring some water for the walk", "leave"),
        *("Name", "Home town", "Ann Lee", "Rome"),
    ]


def test_an_accent_that_is_printed_over_its_letter_joins_it(sentences):
    page = [(60, 700, 10, "it´s a caf´"), (120, 700, 10, "e")]
    assert sentences(pdf([page]))[0].replace(" ", "") == "it´sacafé"


def test_a_sentence_goes_on_in_the_next_column(sentences):
    lines = ["We walked along the", "river until we saw", "London in the rain", "and went home."]
    page = [(60 + 200 * (n // 2), 700 - 12 * (n % 2), 10, line) for n, line in enumerate(lines)]
    assert sentences(pdf([page])) == [" ".join(lines).replace(".", " .")]


PASSWORD = b"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(%s)/U(%s)>>/ID[(a)(a)]" % (
    b"o" * 32,
    b"u" * 32,
)
CIPHER = '<encryption><CipherReference URI="book/text/part%200.xhtml"/></encryption>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pdf([[]]), "no text, so it is probably scanned"),
        (pdf(printed(BOOK[:1]), PASSWORD), "locked"),
        (b"%PDF-1.7\n1 0 obj\n", "damaged"),
        (docx("")[:200], "damaged"),
        (docx("<w:p>"), "damaged .*mismatched tag"),
        (docx("&a;", prolog='<!DOCTYPE d [<!ENTITY a SYSTEM "input">]>'), "declares an entity"),
        (docx("<a>" * 2000), "nested more than 1,000 deep"),
        (OLE + bytes(504), r"old Word.*\.doc\."),
        (OLE + bytes(504) + "EncryptedPackage".encode("utf-16-le"), "locked"),
        (odt("", **{"META-INF/manifest.xml": "<m><encryption-data/></m>"}), "locked"),
        (epub("Hi", **{"META-INF/encryption.xml": CIPHER}), "locked"),
        (zipped({"a.txt": "Hi"}), "no Word, OpenDocument or EPUB text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(tagged, content, message):
    with pytest.raises(HmmtagError, match=f"^input: .*{message}"):
        tagged(content)


def test_a_document_that_unpacks_to_too_much_is_refused_unread(tagged, monkeypatch):
    monkeypatch.setattr("hmmtag.formats.documents._archives.MAX_UNPACKED_SIZE", 5000)
    with pytest.raises(HmmtagError, match="unpack to more than 5,000 bytes"):
        tagged(epub("<" * 3000, "\0" * 3000))


def test_a_document_with_no_text_is_warned_of(tagged):
    with pytest.warns(HmmtagWarning, match="has no text"):
        assert tagged(docx("<w:p/>")) == ""


@pytest.mark.parametrize("kind", BINARY)
def test_any_damage_is_read_or_refused_in_one_line(tagged, kind):
    chance, faults = random.Random(kind), []
    for _ in range(40):
        content = bytearray(WRITERS[kind](BOOK[:3]))
        for _ in range(3):
            content[chance.randrange(5, len(content))] = chance.randrange(256)
        try:
            with warnings.catch_warnings(action="ignore"):
                tagged(bytes(content))
        except HmmtagError as error:
            faults.append(str(error))
    assert faults
    assert all(fault.startswith("input") and fault.isprintable() for fault in faults)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_of_documents_is_tagged_but_for_the_damaged_one(cli, tmp_path, jobs):
    (tmp_path / "texts").mkdir()
    for kind in BINARY:
        (tmp_path / "texts" / f"a.{kind}").write_bytes(WRITERS[kind](["She sleeps"]))
    (tmp_path / "texts" / "0.docx").write_bytes(docx("")[:99])
    done = cli("tag", "texts", "-o", "out/", "-j", jobs, status=1)
    assert done.stderr.count("\n") == 2
    outputs = {path.name: path.read_text() for path in (tmp_path / "out").iterdir()}
    assert outputs == {f"a.{kind}.txt": "She/PRON sleeps/VERB\n" for kind in BINARY}


def test_a_document_is_never_replaced_by_its_tags(tagged):
    content = WRITERS["docx"](["We left."])
    with pytest.raises(HmmtagError, match="would replace this input"):
        tagged(content, "output")
    assert Path("output").read_bytes() == content
