"""Self-contained HTML pages, from the templates beside this file."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from refts import __version__
from refts.views.writer import Writer

TEMPLATES = Path(__file__).parent / "templates"


@cache
def _environment(language: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    write = Writer(language, "html")
    environment.globals.update(_=write.say, write=write, language=language, version=__version__)
    return environment


def render(template: str, language: str, /, **context: object) -> str:
    """Fill a template. It can call `_("key", ...)` and `write(value)`, which escape text."""
    return _environment(language).get_template(template).render(context)


def macro(template: str, name: str, language: str) -> Callable[..., Markup]:
    """Return one macro of a template, for a part that many pages share."""
    found: Callable[..., Markup] = getattr(
        _environment(language).get_template(template).module, name
    )
    return found
