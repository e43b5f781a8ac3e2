"""Prints, as JSON, the elements of each SVG or HTML file that is named, in order."""

import json
import sys
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

Element = dict[str, object]


class Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.elements: list[Element] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.elements.append({"tag": tag, "attributes": dict(attrs), "text": ""})

    def handle_data(self, data: str) -> None:
        if self.elements and data.strip():
            self.elements[-1]["text"] = f"{self.elements[-1]['text']}{data}"


def read(path: str) -> list[Element]:
    if path.endswith(".html"):
        page = Page()
        page.feed(Path(path).read_text(encoding="utf-8"))
        return page.elements
    return [
        {"tag": own.tag.split("}")[1], "attributes": own.attrib, "text": (own.text or "").strip()}
        for own in ElementTree.parse(path).iter()
    ]


if __name__ == "__main__":
    print(json.dumps([read(path) for path in sys.argv[1:]]))
