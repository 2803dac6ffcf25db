"""A message of the library before its variables are put in."""

from __future__ import annotations

import itertools
import string
from ctypes import byref, c_size_t, c_void_p
from typing import NamedTuple

from .._names import Names
from .library import Functions

Mention = tuple[tuple[int, ...], str]
"""The indices of some variables, and the text that follows them."""


class Template(NamedTuple):
    """The text before any variable, and then each place that refers to some."""

    opening: str
    mentions: tuple[Mention, ...]

    def with_names(self, names: Names) -> str | None:
        """Put it together. This returns None if it is about an index that x does not have."""
        if any(max(indices) >= names.size for indices, _ in self.mentions):
            return None
        return self.opening + "".join(names.list_of(some) + text for some, text in self.mentions)


def mentions_variables(message: str) -> bool:
    """Say whether the template is worth reading, which most small solves are thus spared."""
    return "(counting from 0)" in message


def read_template(library: Functions, handle: c_void_p | None) -> Template:
    """Return that of the message or cause that a handle gave last."""
    index, texts, variables = c_size_t(), [""], []
    template = str(library.template(handle), "utf-8", "replace")
    for text, argument, _, _ in string.Formatter().parse(template):
        texts[-1] += text
        if argument is not None:
            indices = []
            for position in itertools.count():
                if not library.template_variable(handle, int(argument), position, byref(index)):
                    break
                indices.append(index.value)
            variables.append(tuple(indices))
            texts.append("")
    return Template(texts[0], tuple(zip(variables, texts[1:])))
