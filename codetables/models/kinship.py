from django.db import models

from codetables.models.codes import Code


class Kinship(models.Model):
    """How a stored code compares with an earlier one, or with the code that its cell derived from one."""

    class Relation(models.TextChoices):
        EQUIVALENT = "equivalent"
        INEQUIVALENT = "inequivalent"
        OPEN = "open"

    code = models.ForeignKey(Code, models.CASCADE, related_name="kinships")
    other = models.ForeignKey(Code, models.CASCADE, related_name="+")
    recipe = models.JSONField(null=True, help_text="Of the derived code. Null if `other` itself was compared")
    relation = models.CharField(max_length=16, choices=Relation)
    reason = models.CharField(max_length=300)
    map = models.JSONField(null=True, help_text="From `code` to the other")

    def __str__(self) -> str:
        return f"code {self.code_id} and code {self.other_id}: {self.relation}"

    @classmethod
    def original_of(cls, code_id: int | None) -> "Kinship | None":
        return cls.objects.filter(code=code_id or 0, relation=cls.Relation.EQUIVALENT).first()
