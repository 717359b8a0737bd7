"""The markup reader finds the text that html5lib and an XML parser find, on generated pages."""

import random
import warnings
from xml.etree import ElementTree

import html5lib
import pytest

from hmmtag.formats.documents import prose_of

TEXTS = ["dog", "Cat.", " ", "\n", "\n\n", "é", "]", "&amp;", "&lt;", "&#233;", "&#x1F600;"]
# Tables are left out, since a browser moves stray text out of them.
HTML = [
    *TEXTS,
    *("<p>", "</p>", "<div>", "</div>", "<b>", "</b>", "<s>", "</s>", "<li>", "<my-box>", "<pre>"),
    *("<br>", "<br/ >", "<BR / >", "</br>", "<a href=x/y>", "<a b='>' c = \">\"d>", "<i x=a'b>"),
    *("<not good>", "<a@b.c>", "<p =>", "<p <b>", "</p x='>'>", "</>", "</ p>", "<?php x ?>"),
    *("<!--", "-->", "--!>", "<!-->", "<!--->", "<!x>", "<![CDATA[", "]]>", "<![endif]-->"),
    *("<script>a", "</script>", "</script x>", "</SCRIPT\n>", "</scripts>", "<style>", "</style>"),
    *("<title>", "</title>", "<textarea>", "</textarea>", "<", ">", "< p>", "<3", "&", "=", "-"),
    *("&copy", "&copy;", "&notit;", "&notin;", "&ampx", "&#65", "&#x41", "&#150;", "&#;", "&no;"),
    *("<script><!--", "<script><!-- write('<script>a</script>') --></script>"),
]


def without_space(text):
    return "".join(text.split())


def found(markup):
    with warnings.catch_warnings(action="ignore"):
        return without_space(prose_of("input", markup)[0])


def shown(element):
    if not isinstance(element.tag, str) or element.tag in ("script", "style"):
        return ""
    return (element.text or "") + "".join(shown(each) + (each.tail or "") for each in element)


@pytest.mark.parametrize("seed", range(5))
def test_a_page_has_the_text_that_html5lib_finds(seed):
    chance = random.Random(seed)
    for _ in range(200):
        page = "<!DOCTYPE html><body>" + "".join(chance.choices(HTML, k=12)) + " end"
        tree = html5lib.parse(page, namespaceHTMLElements=False)
        assert found(page) == without_space(shown(tree)), page


def element(chance, depth):
    name = chance.choice(["doc", "p", "c", "s", "style", "script", "template", "title", "été"])
    start = name + chance.choice(["", " ", " a='>'", ' a = "\'/>" b="&amp;"\n'])
    if not depth or chance.random() < 0.1:
        return f"<{start}/>"
    others = ["<!-- <p> -->", "<![CDATA[<b>&amp;]]>", "<?note a > <b> ?>"]
    parts = (
        element(chance, depth - 1) if chance.random() < 0.4 else chance.choice(TEXTS + others)
        for _ in range(chance.randrange(6))
    )
    return f"<{start}>{''.join(parts)}</{name}{chance.choice(['', ' '])}>"


@pytest.mark.parametrize("prolog", ["", '<?xml version="1.0"?>\n', "<!DOCTYPE r [<!-- ' -->]>"])
def test_xml_has_the_text_that_a_parser_finds(prolog):
    chance = random.Random(prolog)
    for _ in range(200):
        document = f"{prolog}<r>{element(chance, 4)}</r>"
        expected = "".join(ElementTree.fromstring(document).itertext())
        assert found(document) == without_space(expected), document
