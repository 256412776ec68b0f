"""Everything that exists only for programs and data of earlier releases. Nothing else in the project needs to know.

`paths` says where released names live now, `importer` makes them importable, `retired` and `retired_site` hold
those that are no longer used, and `upgrades` completes old databases and backups.
"""
