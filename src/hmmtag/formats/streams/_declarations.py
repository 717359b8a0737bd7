"""The encoding that a web page or an XML document declares."""

import codecs
import re

_XML = re.compile(rb"""\s*+<\?xml[^<>]*?\sencoding\s*+=\s*+["']([\w.:-]{1,40})["']""")
_TAG = re.compile(rb"""<!--.*?(?:-->|\Z)|<([A-Za-z]++)((?:[^>"']++|"[^"]*+"|'[^']*+')*+)""", re.S)
_ATTRIBUTE = re.compile(rb"""([^\s=/]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S*+))""")
_CHARSET = re.compile(rb"""charset\s*+=\s*+["']?([\w.:-]{1,40})""")
# Browsers read these as the larger code pages that their writers really use.
_SUPERSETS = {
    **{"ascii": "cp1252", "iso8859-1": "cp1252", "iso8859-9": "cp1254"},
    **{"iso8859-11": "cp874", "tis-620": "cp874", "euc_kr": "cp949", "shift_jis": "cp932"},
    **{"gb2312": "gb18030", "gbk": "gb18030", "big5": "big5hkscs"},
}
_WEB_NAMES = {"windows-874": "cp874", "windows-31j": "cp932", "iso-8859-8-i": "iso8859-8"}
_MARKUP = '<a b="c">&d;\\x'


def declared_code_page(head: bytes) -> str | None:
    """None for Unicode too, since its forms are told by their bytes."""
    label = (xml[1] if (xml := _XML.match(head)) else _meta_charset(head)).decode().lower()
    try:
        name = codecs.lookup(_WEB_NAMES.get(label, label.removeprefix("x-"))).name
        # The declaration was read as ASCII, so it cannot be true of any other kind of encoding.
        is_possible = _MARKUP.encode().decode(name) == _MARKUP
    except (LookupError, ValueError):
        return None
    is_code_page = is_possible and not name.startswith(("utf", "idna", "raw"))
    return _SUPERSETS.get(name, name) if is_code_page else None


def _meta_charset(head: bytes) -> bytes:
    for tag in _TAG.finditer(head.lower()):
        if tag[1] == b"meta":
            values = {name: b"".join(rest) for name, *rest in _ATTRIBUTE.findall(tag[2])}
            is_header = values.get(b"http-equiv") == b"content-type"
            stated = b"charset=" + values[b"charset"].strip() if b"charset" in values else b""
            if found := _CHARSET.search(stated or values.get(b"content", b"") * is_header):
                return found[1]
    return b""
