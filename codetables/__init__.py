"""The site. Its root holds only what Django looks for there; docs/development.md shows the folders."""

from codetables_compat.importer import install

install(__name__)
