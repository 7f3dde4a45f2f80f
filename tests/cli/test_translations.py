"""The template matches the sources, and each language translates all of it."""

import gettext
import re
import subprocess
from collections import defaultdict
from pathlib import Path

from sltest import SOURCE, cli, main

PO = SOURCE / "po"
# These are kept complete. A language that is added later may lag behind.
COMPLETE = ["de", "ko"]


def run(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def load(language):
    run("msgfmt", "--check", "-o", "catalog.mo", PO / f"{language}.po")
    with open("catalog.mo", "rb") as file:
        return gettext.GNUTranslations(file)


def test_the_template_matches_the_sources():
    run(SOURCE / "build-aux/update-pot.sh", ".")
    assert Path("POTFILES").read_text() == (PO / "POTFILES").read_text(), "Run ./dev pot"
    # By message and not by line, as versions of gettext wrap differently.
    run("msgcmp", "--use-untranslated", PO / "slackline.pot", "slackline.pot")
    run("msgcmp", "--use-untranslated", "slackline.pot", PO / "slackline.pot")


def test_every_language_is_built():
    listed = re.findall(r"^\w+", (PO / "LINGUAS").read_text(), re.M)
    assert sorted(listed) == sorted(path.stem for path in PO.glob("*.po"))


def test_every_message_is_translated():
    """msgcmp fails on a message that is missing, empty or fuzzy."""
    for language in COMPLETE:
        run("msgcmp", PO / f"{language}.po", PO / "slackline.pot")


def test_machine_translations_say_so():
    for language, words in [("de", "Maschinelle Übersetzung"), ("ko", "기계 번역")]:
        catalog = load(language)
        assert catalog.info()["last-translator"] == "Machine translation"
        assert words in catalog.gettext("translator-credits")


def test_the_inspector_has_a_key_for_each_field():
    code = (SOURCE / "src/app/inspector/sl-property-list.c").read_text("utf-8")
    fields = re.findall(r'\{ "([a-z]+)-[a-z-]+", N_ ?\("([^"]*)"\)', code)
    assert len(fields) > 30
    for catalog in [gettext.NullTranslations(), *map(load, COMPLETE)]:
        taken = defaultdict(set)
        for kind, label in fields:
            key = re.search("_([a-z])", catalog.gettext(label).lower())
            assert key and key[1] not in taken[kind], catalog.gettext(label)
            taken[kind].add(key[1])


def test_translated_ticks_are_read_back():
    """A field shows a time with its unit, and parses what the user makes of that."""
    for catalog in map(load, COMPLETE):
        for count in [1, 5]:
            time = catalog.ngettext("%s%llu tick", "%s%llu ticks", count).replace("%s%llu", str(count))
            Path("tasks.csv").write_text(f"task,wcet,period\na,{time},10 ticks\n", "utf-8")
            cli("import", "tasks.csv", "-o", "out.xml")
            assert f'wcet="{count}"' in Path("out.xml").read_text("utf-8")


main()
