"""The manual's pages, as `index.md` lists them."""

import re
from typing import NamedTuple

from fountainstudio.bundled import manual_folder
from fountainstudio.errors import FountainError

_ENTRY = re.compile(r"^## (.+)|^- \[(.+?)\]\((.+?\.md)\)", re.MULTILINE)


class Page(NamedTuple):
    part: str
    title: str
    file: str


def pages() -> list[Page]:
    found, part = [], ""
    for heading, title, file in _ENTRY.findall(text_of("index.md")):
        part = heading or part
        if file:
            found.append(Page(part, title, file))
    return found


def text_of(file: str) -> str:
    path = manual_folder() / file
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise FountainError(
            f"The manual's page {path} cannot be read: {error.strerror}. Install the program again."
        ) from None


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link serves both there and here."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
