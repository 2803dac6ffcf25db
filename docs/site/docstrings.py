"""Replaces each heading that links to a module of the Python package by that name's docstring.

On a code host, the link leads to the same docstring.
"""

from __future__ import annotations

import re

_HEADING = re.compile(
    r"^### \[(?P<name>[\w.]+)\]\(\.\./bindings/python/armijo/[\w/]+\.py\)$", re.MULTILINE
)


def on_page_markdown(markdown: str, **_: object) -> str:
    return _HEADING.sub(_directive, markdown)


def _directive(heading: re.Match[str]) -> str:
    name = heading["name"]
    anchor_on_a_code_host = name.lower().replace(".", "")
    options = f"    options: {{heading: {name}, toc_label: {name}}}"
    return f'<span id="{anchor_on_a_code_host}"></span>\n\n::: armijo.{name}\n{options}'
