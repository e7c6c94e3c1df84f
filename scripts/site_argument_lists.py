"""A Griffe extension that shows a docstring's `name: meaning` lines as a list in the API reference.

Markdown would otherwise join them into one paragraph. It also shows an output quantity with its plain type.
"""

import re
from typing import Any

from griffe import Attribute, ExprSubscript, ExprTuple, Extension, Function

_NAMES = re.compile(r"^(\w+(?:, \w+)*): ", re.MULTILINE)


class ArgumentLists(Extension):
    def on_attribute_instance(self, *, attr: Attribute, **_: Any) -> None:
        match attr.annotation:
            case ExprSubscript(slice=ExprTuple(elements=[kind, note])) if str(note).startswith("Output("):
                attr.annotation = kind

    def on_function_instance(self, *, func: Function, **_: Any) -> None:
        def as_item(line: re.Match[str]) -> str:
            names = line[1].split(", ")
            if not all(name in func.parameters for name in names):
                return line[0]
            return "\n- " + ", ".join(f"`{name}`" for name in names) + ": "

        if func.docstring:
            func.docstring.value = _NAMES.sub(as_item, func.docstring.value)
