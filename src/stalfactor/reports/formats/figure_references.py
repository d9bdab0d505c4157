"""References into a result's JSON, so that a template prints figures that `verify` can find back."""

import json
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup, escape

from stalfactor import paths
from stalfactor.notation import ABSENT, written


class Ref:
    """A place in the JSON. Indexing goes deeper, `v` is the value, and calling prints it in a format.

    A key that this result lacks prints a dash, because many are there only for some inputs. The tests fail
    on a key that no result has, unless a template asks for it with `maybe`.
    """

    def __init__(self, value: Any, lang: str, path: paths.Path = (), present: bool = True) -> None:
        self.v = value
        self._lang, self._path, self._present = lang, path, present

    def __getitem__(self, key: str | int) -> "Ref":
        return self.maybe(key)

    def maybe(self, key: str | int) -> "Ref":
        """A key that is known to be rare."""
        try:
            return Ref(self.v[key], self._lang, (*self._path, key))
        except (LookupError, TypeError):
            return Ref(None, self._lang, present=False)

    def __iter__(self) -> Iterator["Ref"]:
        return (self[index] for index in range(len(self.v or ())))

    def __bool__(self) -> bool:
        return self.v is not None and self.v not in ([], {}, "")

    def __call__(self, form: str = "s3") -> Markup:
        if not self._present:
            return Markup(ABSENT)
        place, text = escape(json.dumps([*self._path, form])), escape(written(self.v, form, self._lang))
        return Markup(f'<span data-figure="{place}">{text}</span>')

    def span(self, form: str = "s3") -> Markup:
        """An interval."""
        return Markup("{} – {}").format(self[0](form), self[1](form)) if self else Markup(ABSENT)
