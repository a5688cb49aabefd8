"""What all HTML templates share: text stays text, and a `Text` is shown in the page's language."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from paaltoets.model import Lang, Text, number
from paaltoets.render import wording


def templates_of(package: str, lang: Lang, **options: Any) -> Environment:
    def shown(item: Any) -> Any:
        return item(lang) if isinstance(item, Text) else "" if item is None else item

    environment = Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        **options,
    )
    environment.filters["sentence"] = lambda item: wording.sentence(str(shown(item)))
    environment.globals.update(lang=lang, t=lambda nl, en: nl if lang == "nl" else en, number=number)
    return environment
