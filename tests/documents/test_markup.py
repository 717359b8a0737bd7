import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hmmtag
from hmmtag.formats.documents import Origins, source_spans, strip_markup

PAGE = """<!DOCTYPE html>
<html><head><title>Home</title><style>p > a { color: red }</style>
<script>if (a < b) { write("<p>No</p>") }</script></head>
<body><!-- <p>Hidden</p> --><h1 class="a>b">News</h1><p>Dogs
  <a href='x'>
    bark
  </a>
  loudly</p></body></html>"""
TEI = """<?xml version="1.0"?>
<TEI><teiHeader><title>Catalogue entry</title></teiHeader>
<text><head>One</head><p><persName>Ann</persName> met <persName>Bo</persName> out<lb break="no"/>
side</p></text></TEI>"""


def sentences(markup):
    tagged = hmmtag.load().tag_text(markup, markup=True)
    return [" ".join(token.text for token in sentence) for sentence in tagged]


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("I loved it.<br /><br />The ending was weak.", ["I loved it .", "The ending was weak ."]),
        ("Good<br>\n<BR>Bad", ["Good", "Bad"]),
        ("over<br>\nthe\n<br>hill", ["over the hill"]),
        (PAGE, ["Home", "News", "Dogs bark loudly"]),
        (TEI, ["One", "Ann met Bo outside"]),
        ("un<i>believ</i>able", ["unbelievable"]),
        ("<r><name>Ann</name> <says>hello</says>there</r>", ["Ann", "hello there"]),
        ("<r><![CDATA[a < b]]></r>", ["a < b"]),
        ("hy&shy;phen&nbsp;here", ["hyphen here"]),
        ("<doc><style>Baroque music is ornate.</style></doc>", ["Baroque music is ornate ."]),
        ("<r><script>He waves.</script><template>Hi</template></r>", ["He waves .", "Hi"]),
        ('<?xml version="1.0"?><html><style>p {}</style><script/><p>Hi</p></html>', ["Hi"]),
        ("<c>Go.</c><script/><c>Stop.</c>", ["Go .", "Stop ."]),
        ("<r><c>Go.</c><script/><c>Stop.</c></r>", ["Go .", "Stop ."]),
        ("<p>The dog\r\n\r\n  sleeps <b>\n\nhere</b></p>", ["The dog sleeps here"]),
        ("<html><pre>One\n\nTwo</pre>and\n\nmore", ["One", "Two", "and more"]),
        ("Tom &amp; Ann\n\nA story", ["Tom & Ann", "A story"]),
        ('<html><div title="header"><p>Page 1</p></div>Hi', ["Hi"]),
        ("un<s>real</s>", ["unreal"]),
        ("<text><p><s>We left</s> <s>they stayed</s></p></text>", ["We left", "they stayed"]),
        ("&copy 2020", ["© 2020"]),
        ("over<br/ >there", ["over there"]),
        ("Seen <!-- unseen --!> again", ["Seen again"]),
        ("<td nowrap>Go <shout>now</shout></td>", ["Go now"]),
        ("<forename>Ann</forename> <surname>Lee</surname> left.", ["Ann Lee left ."]),
        ("<TEI><p>On <date>Monday</date> <name>Bo</name> left</p></TEI>", ["On Monday Bo left"]),
        ("<choice><sic>teh</sic><corr>the</corr></choice> end", ["the end"]),
        ("<p><choice><reg>love</reg><orig>loue</orig></choice> it</p>", ["love it"]),
        (
            "<p>The <abbr>Dr</abbr><expan>Doctor</expan> of <abbr>UN</abbr></p>",
            ["The Doctor of UN"],
        ),
        ("<p>He <del>go</del> <add>went</add> <add>in</add><del>on</del></p>", ["He went in"]),
        ("<TEI>a <del>very <hi>very</hi> </del>big <sic>dgo</sic></TEI>", ["a big dgo"]),
    ],
)
def test_only_the_prose_is_tagged(markup, expected):
    assert sentences(markup) == expected


@pytest.mark.parametrize(
    "prose",
    [
        *("if a < b and c > d", "Use List<String> here", "I <3 it", "AT&T; R&D"),
        *("Ask <jo@example.org>", "They were <not good at all> for us.", "It was <a bit dirty>"),
        *("<sigh> Never again", "Put `<script>` first", "See example.org/?a=1&copy=2&section=3"),
    ],
)
def test_brackets_and_ampersands_in_prose_stay(prose):
    assert hmmtag.load().tag_text(prose, markup=True) == hmmtag.load().tag_text(prose)


def test_a_token_is_the_decoded_text_and_its_span_covers_the_source():
    source = "Tom &amp; Ann said &quot;no&quot; and it&#39;s un<b>real</b>."
    (tokens,) = hmmtag.load().tag_text(source, markup=True)
    assert " ".join(token.text for token in tokens) == 'Tom & Ann said " no " and it \'s unreal .'
    assert " ".join(source[token.start : token.end] for token in tokens) == (
        "Tom &amp; Ann said &quot; no &quot; and it &#39;s un<b>real ."
    )


def test_entities_that_a_document_declares_are_not_expanded():
    source = '<!DOCTYPE r [<!ENTITY a "secret"> <!ENTITY b "&a;&a;">]><r>See &b;</r>'
    assert "".join(sentences(source)).replace(" ", "") == "See&b;"


def test_deep_nesting_needs_no_recursion():
    assert sentences("<div>" * 100_000 + "Hi" + "</div>" * 100_000) == ["Hi"]


@pytest.mark.parametrize("opener", ["<!--", "<script>"])
def test_text_that_an_unclosed_part_hides_is_warned_of(opener):
    with pytest.warns(hmmtag.HmmtagWarning, match=f"{opener} is never closed"):
        assert sentences(f"Seen {opener} unseen") == ["Seen"]


PARTS = ["<p>", "</p>", "<i>", "<br>", "<x a='>'>", "</x>", "<!--", "-->", "<script>", "</script>"]
PARTS += ["<![CDATA[", "]]>", "&amp;", "&#233;", "&", "<", "a", "bc ", "\n", " "]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(PARTS), min_size=20, max_size=200), st.integers(1, 50))
def test_the_prose_does_not_depend_on_where_the_markup_is_cut(parts, size):
    source = "".join(parts)

    def characters(chunks):
        origins = Origins()
        prose = "".join(origins.chunks(strip_markup("input", chunks)))
        spans = [(at, at + 1) for at, character in enumerate(prose) if not character.isspace()]
        return prose, source_spans(
            np.array(spans, np.intp).reshape(-1, 2), origins.take(len(prose))
        ).tolist()

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr("hmmtag.formats.documents._stripping.MAX_RECORD_LENGTH", 20)
        chunks = [source[at : at + size] for at in range(0, len(source), size)]
        assert characters(chunks) == characters([source])
