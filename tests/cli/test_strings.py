"""Finds words for users that are not marked for translation."""

import re
from xml.etree import ElementTree

from sltest import SOURCE, main

TOKEN = re.compile(r"""/\*.*?\*/|//[^\n]*|\#include[^\n]*|'(?:\\.|[^'\\])+'|(?:"(?:\\.|[^"\\])*"[\s\\]*)+|\w+\s*\(|[()]""", re.S)
TRANSLATING = {"_", "N_", "C_", "NC_", "ngettext", "g_dngettext"}
# What these are given is for programmers, or is only compared.
NOT_SHOWN = re.compile(r"g_(error|critical|warning|debug|assert|return|str_equal|str_has|strcmp|ascii_str)\w*|str\w+")
# Even one word is shown where these get it.
SHOWING = re.compile(
    r"(gtk|adw)_\w+_(with_label|with_mnemonic|set_(title|subtitle|label|text|description|tooltip_text|placeholder_text))"
    r"|gtk_label_new|adw_toast_new|g_menu_append|g_menu_item_new|sl_fail|sl_xml_fail\w*|sl_history_commit|sl_document_commit"
)
PROSE = re.compile(r"^[“A-Z][a-z%]*[”,:]? (\S+ )*[a-z]{2,}\b|^[A-Z][a-z]+( [A-Z][a-z]+)+…?$")
WORD = re.compile(r"^_?[A-Z][a-z_]{2,}")
# The program's name, and lists of fonts.
NAME = re.compile(r"Slackline$|.*, sans-serif$")
UI_PROPERTIES = {"label", "title", "subtitle", "description", "tooltip-text", "placeholder-text", "heading", "body", "text"}


def unmarked_in_c(code):
    """A string that is meant to stay English has "untranslated" in a comment on its line or the one above."""
    calls, lines = [], code.split("\n")
    for token in TOKEN.finditer(code):
        text = token[0]
        if text[0] == '"':
            words = "".join(re.findall(r'"((?:\\.|[^"\\])*)"', text))
            exempt = NAME.match(words) or any(call in TRANSLATING or NOT_SHOWN.fullmatch(call) for call in calls)
            if not exempt and (PROSE.search(words) or (calls and SHOWING.fullmatch(calls[-1]) and WORD.search(words))):
                line = code.count("\n", 0, token.start())
                if "untranslated" not in "".join(lines[max(line - 1, 0) : line + 1]):
                    yield f"{line + 1}: {words}"
        elif text == ")":
            del calls[-1:]
        elif text[-1] == "(" and text[0] != "/":
            calls.append(text[:-1].strip())


def unmarked_in_ui(xml):
    for element in ElementTree.fromstring(xml).iter():
        shown = element.tag == "item" or (element.get("name") or "").replace("_", "-") in UI_PROPERTIES
        exempt = element.get("translatable") in ("yes", "true", "1") or NAME.match(element.text or "")
        if shown and not exempt and re.search("[A-Za-z]{3}", element.text or ""):
            yield f" {element.text}"


def scan(pattern, find):
    paths = [path for folder in ["src", "resources"] for path in sorted((SOURCE / folder).rglob(pattern))]
    paths = [path for path in paths if SOURCE / "src/check" not in path.parents]  # the checker speaks only English
    found = [f"{path.relative_to(SOURCE)}:{string}" for path in paths for string in find(path.read_text("utf-8"))]
    assert paths and not found, "\n" + "\n".join(found)


def test_the_scanners_find_what_they_should():
    code = 'f (_ ("Marked words"), "Bare " "words");\ngtk_label_new ("Save"); g_error ("For us"); g ("win.save");'
    assert list(unmarked_in_c(code)) == ["1: Bare words", "2: Save"]
    xml = '<o><property name="title">Bare</property><property name="label" translatable="yes">Marked</property></o>'
    assert list(unmarked_in_ui(xml)) == [" Bare"]


def test_code():
    scan("*.[ch]", unmarked_in_c)


def test_templates():
    scan("*.ui", unmarked_in_ui)


main()
