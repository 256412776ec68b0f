from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone

from verify.bounds.listed import Listed, Unread


class ParameterList(models.Model):
    """What was read from somebody's table. Only its link leads to it, and it is judged anew at each visit."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    content = models.JSONField(help_text="The sets that were read, and the pieces that were not")
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"list of {len(self.sets)} parameter sets"

    def get_absolute_url(self) -> str:
        return reverse("comparison", args=[self.pk])

    @property
    def sets(self) -> list[Listed]:
        return [Listed(*each) for each in self.content[0]]

    @property
    def unread(self) -> list[Unread]:
        return [Unread(*each) for each in self.content[1]]
