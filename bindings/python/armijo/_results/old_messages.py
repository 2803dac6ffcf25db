"""Reads the messages in pickles of releases up to 0.3.0, which have no template."""

from __future__ import annotations

import re

from .._native.template import Mention

_MENTION = re.compile(
    r"(?:index|variable|parameter) (?P<indices>\d+(?:, \d+)*)(?P<more>, and \d+ more)?"
    r" \(counting from 0\)(?P<text>[^;]*)"
)


def mentions_in(message: str) -> tuple[list[Mention], list[str]]:
    """Return what it says of variables, and the texts of those lists that it has cut short."""
    found = list(_MENTION.finditer(message))
    mentions = [(tuple(map(int, m["indices"].split(", "))), m["text"]) for m in found]
    return mentions, [m["text"] for m in found if m["more"]]
