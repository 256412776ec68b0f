"""Parts that many pages share, and that are drawn only once."""

from functools import cache

from django import template
from django.conf import settings
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from codetables.models import Code
from codetables.table.bulk import by_keys
from codetables.table.snapshots import remembered

register = template.Library()


@register.simple_tag
@cache
def fixed(name: str) -> SafeString:
    """A template that needs no context."""
    return render_to_string(name)


@register.simple_tag
@remembered(2048)
def stored_code(pk: int) -> SafeString:
    return render_to_string("parts/stored.html", {"code": by_keys(Code, [pk])[pk]})


@register.simple_tag
def has_mail() -> bool:
    return settings.HAS_MAIL
