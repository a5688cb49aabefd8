"""The templates of report.html. Compiling them takes longer than filling them, so it can be done ahead."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from jinja2 import BytecodeCache, Environment
from jinja2.bccache import Bucket

from paaltoets import second_core
from paaltoets.model import Lang
from paaltoets.render.templates import templates_of


@dataclass
class _Code(BytecodeCache):
    """Compiled templates, in memory."""

    by_key: dict[str, bytes]

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self.by_key.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.by_key[bucket.key] = bucket.bytecode_to_string()


def environment(lang: Lang) -> Environment:
    return _environment(lang, compiling()())


@cache
def compiling() -> Callable[[], _Code]:
    return second_core.later(_compiled)


def _compiled() -> _Code:
    templates = _environment("nl", code := _Code({}))  # the language plays no part until they are filled
    for name in templates.list_templates(["html", "css", "js"]):
        templates.get_template(name)
    return code


def _environment(lang: Lang, code: _Code) -> Environment:
    # Folding constants costs more than it saves in a page that is rendered once.
    templates = templates_of("paaltoets.render.report", lang, bytecode_cache=code, optimized=False)
    templates.filters["points"] = lambda points: " ".join(f"{x:g},{y:g}" for x, y in points)
    return templates
