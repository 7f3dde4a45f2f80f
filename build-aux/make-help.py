"""make-help.py DOCS OUT DEPFILE: turns the manual's Markdown pages into HTML for the window's Help.

It is one file with the pictures inside it, because a sandbox hands the browser that file and nothing beside it.
"""

import base64
import html
import mimetypes
import re
import shutil
import sys
from pathlib import Path

import markdown

FIRST = ["tutorial", "glossary", "model", "analysis", "file-format", "command-line"]
STYLE = """
:root { color-scheme: light dark; font: 16px/1.55 Cantarell, system-ui, sans-serif }
body { display: flex; flex-wrap: wrap; align-items: start; gap: 0 3em; max-width: 70em; margin: 0 auto; padding: 1.5em }
nav { flex: 0 0 12em; padding-top: 1.8em } nav a { display: block; padding: .2em 0; text-decoration: none }
@media (min-width: 50em) { nav { position: sticky; top: 0; max-height: 90vh; overflow-y: auto } }
main { flex: 1 1 30em; min-width: 0 } img { max-width: 100% }
section + section { margin-top: 4em; border-top: 1px solid #8884 }
pre { padding: 1em; overflow-x: auto; border-radius: 8px; background: #8882 }
table { border-collapse: collapse } th, td { padding: .3em .7em; text-align: left; vertical-align: top; border-bottom: 1px solid #8884 }
"""


def title_of(page: Path) -> str:
    return html.escape(page.read_text("utf-8").partition("\n")[0].lstrip("# "))


def embed(picture: Path) -> str:
    return f"data:{mimetypes.guess_type(picture)[0]};base64,{base64.b64encode(picture.read_bytes()).decode()}"


def render(page: Path) -> str:
    """A page as a section. Pages share headings, so each anchor starts with the name of its page."""
    body = markdown.markdown(page.read_text("utf-8"), extensions=["tables", "fenced_code", "toc"])
    body = re.sub(r'(<h\d id=")', rf"\1{page.stem}.", body)
    body = body.replace('<a href="#', f'<a href="#{page.stem}.')
    body = re.sub(r'<a href="([\w-]+)\.md#', r'<a href="#\1.', body)
    body = re.sub(r'<a href="([\w-]+)\.md"', r'<a href="#\1"', body)
    body = re.sub(r'(<img [^>]*src=")([^":]+)', lambda found: found[1] + embed(page.parent / found[2]), body)
    return f'<section id="{page.stem}">\n{body}\n</section>'


def main(docs: Path, out: Path, depfile: Path) -> None:
    pages = sorted(docs.glob("*.md"), key=lambda page: ((FIRST + [page.stem]).index(page.stem), page.stem))
    links = "\n".join(f'<a href="#{page.stem}">{title_of(page)}</a>' for page in pages)
    sections = "\n".join(map(render, pages))
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir(parents=True)
    (out / "index.html").write_text(
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">\n'
        f"<title>Slackline Help</title>\n<style>{STYLE}</style>\n<nav>\n{links}\n</nav>\n<main>\n{sections}\n</main>\n</html>\n",
        "utf-8",
    )
    sources = (str(path).replace(" ", "\\ ") for path in [docs, *docs.rglob("*")])
    depfile.write_text(f"{out}: {' '.join(sources)}\n", "utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
