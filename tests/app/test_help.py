"""test_help.py PAGE: Help needs no file but itself, and each of its links leads somewhere."""

import sys
from html.parser import HTMLParser
from pathlib import Path


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.anchors, self.links, self.pictures = [], [], []

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            {"id": self.anchors, "href": self.links, "src": self.pictures}.get(name, []).append(value)


page = Page()
page.feed(Path(sys.argv[1]).read_text("utf-8"))
assert {"tutorial", "window", "window.files"} <= set(page.anchors)
assert len(set(page.anchors)) == len(page.anchors), "an anchor is there twice"
assert page.pictures and all(picture.startswith("data:image/") for picture in page.pictures)
lost = [link for link in page.links if not link.startswith("https://") and link[1:] not in page.anchors]
assert not lost, f"these links lead nowhere: {lost}"
