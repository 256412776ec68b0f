"""Released names, and where they live now. Whatever moves or is renamed gets a line here."""

LOGIN_BACKEND = "codetables.throttle.LoginBackend"  # sessions store this path, so a new one would sign everybody out

_RETIRED, _RETIRED_SITE = "codetables_compat.retired", "codetables_compat.retired_site"
_RULES = "subcode lengthen puncture puncture_pure remove_idle puncture_css expand direct_sum concatenate".split()  # noqa: SIM905
_OLD_CHECKER = "codetables_compat.retired_checker"
_OLD_SEARCH = "TABLE_ROWS", "PROBE_ROWS", "PATTERN", "extend", "index", "matches", "patterns", "spelled", "search"
_OLD_COVERS = "window_seconds", "choices", "cover"
_PAGE_HELPERS = "caching", "catalogue", "citations", "filters", "forms"
_VIEWS = "accounts cells codes compatible downloads front guide lookups news submit tables".split()  # noqa: SIM905
_INTAKE = "SESSION_KEY MAX_REMEMBERED budget_of preview submit remember is_owner control".split()  # noqa: SIM905
_OWNERSHIP = "SESSION_KEY", "MAX_REMEMBERED", "remember", "is_owner", "control"
_READERS = "alist codetables_page json_files magma magma.printed magma.script matrix mtxe numpy_files pauli".split()  # noqa: SIM905
_PASSAGES = {
    "Piece": "verify.formats.parsing.passages:Passage",
    "read_pieces": "verify.formats.parsing.passages:read_passages",
}

# Whole modules.
MODULES = {
    "codetables.backups": "codetables.operations.backups",
    "codetables.environment": "codetables.operations.environment",
    "codetables.query": "codetables.pages.search_box",
    "codetables.searches": "codetables.table.search_jobs",
    "codetables.snapshots": "codetables.table.snapshots",
    "codetables.verdicts": "codetables.submissions.publishing",
    **{f"codetables.{name}": f"codetables.pages.{name}" for name in _PAGE_HELPERS},
    **{f"codetables.views.{name}": f"codetables.pages.views.{name}" for name in _VIEWS},
    "codetables.cli": "codetables.operations.cli",
    "codetables.middleware": "codetables.pages.middleware",
    "codetables.throttle": "codetables.submissions.throttle",
    "verify.dimensions": "verify.algebra.dimensions",
    "verify.bounds.linear_programming": "verify.bounds.programs.linear_programming",
    "verify.bounds.lp_results": "verify.bounds.programs.lp_results",
    "verify.constructions.best_extension": "verify.constructions.parts.best_extension",
    "verify.constructions.construction_x": "verify.constructions.parts.construction_x",
    "verify.constructions.generators": "verify.constructions.parts.generators",
    "verify.constructions.reed_solomon": "verify.constructions.parts.reed_solomon",
    "verify.constructions.classical": "verify.constructions.parts.spaces",
    "verify.constructions.twisted_cosets": "verify.constructions.parts.twisted_cosets",
    "verify.distance.lanes": "verify.distance.bits.lanes",
    "verify.distance.packing": "verify.distance.bits.packing",
    "verify.checkpoint": "verify.distance.checkpoint",
    "verify.durations": "verify.distance.durations",
    "verify.distance.clusters": "verify.distance.methods.clusters",
    "verify.distance.macwilliams": "verify.distance.methods.macwilliams",
    "verify.distance.ranks": "verify.distance.methods.ranks",
    "verify.distance.core": "verify.distance.methods.windows.core",
    "verify.distance.windows": "verify.distance.methods.windows.cover",
    "verify.distance.join": "verify.distance.methods.windows.join",
    "verify.distance.join_costs": "verify.distance.methods.windows.join_costs",
    "verify.distance.patterns": "verify.distance.methods.windows.patterns",
    "verify.distance.pieces": "verify.distance.methods.windows.pieces",
    "verify.distance.window": "verify.distance.methods.windows.reduction",
    "verify.distance.split": "verify.distance.structure.split",
    "verify.distance.symmetry": "verify.distance.structure.symmetry",
    "verify.details": "verify.judging.details",
    "verify.recheck": "verify.judging.recheck",
    "verify.verdict": "verify.judging.verdict",
    "verify.tasks": "verify.queue.celery_tasks",
    "verify.jobs": "verify.queue.jobs",
    "verify.proof_jobs": "verify.queue.proof_jobs",
    "verify.worker": "verify.queue.worker",
    "verify.work.exports": "verify.sandbox.calls.downloads",
    "verify.work.proofs": "verify.sandbox.calls.proofs",
    "verify.work.inputs": "verify.sandbox.calls.uploads",
    "verify.work.child": "verify.sandbox.child",
    "verify.work.sandbox": "verify.sandbox.process",
    "verify.formats.layouts": "verify.formats.parsing.layouts",
    "verify.formats.text": "verify.formats.parsing.source_file",
    "verify.work.searches": "verify.sandbox.calls.search_round",
}
# Modules of which nothing is left but their lines in NAMES.
DISSOLVED = {
    "codetables.plain_queries",
    "codetables.sandboxes",
    "codetables.views",
    "verify.work",
    "verify.bounds.surgery",
    "verify.sandbox.calls.search_round",
}

# Single names, by the module that has lost them.
NAMES: dict[str, dict[str, str]] = {
    "codetables.api.submitting": {"Preview": ":MakePreview"},
    "codetables.operations.backups": {"insert_rows": "codetables.table.bulk:insert_rows"},
    "codetables.pages.views.front": {"health": "codetables.operations.health:health"},
    "codetables.submissions.intake": {name: f"codetables.submissions.ownership:{name}" for name in _OWNERSHIP},
    "codetables.templatetags.notation": {"earlier_report": f"{_RETIRED_SITE}:earlier_report"},
    "codetables.management.commands.export_fixtures": {"COMPARED_TABLES": f"{_RETIRED_SITE}:COMPARED_TABLES"},
    "codetables.plain_queries": {name: f"{_RETIRED_SITE}:{name}" for name in ("M", "where", "by_id")},
    "codetables.sandboxes": {name: f"{_RETIRED_SITE}:{name}" for name in ("UPLOADS", "DOWNLOADS", "run")},
    "codetables.submissions": {name: f"codetables.submissions.intake:{name}" for name in _INTAKE}
    | {"Upload": f"{_RETIRED_SITE}:SingleUpload"},
    **{f"verify.formats.{reader}": _PASSAGES | {"Source": "verify:SourceFile"} for reader in _READERS},
    "verify.constructions.credit": {
        name: f"verify.sources:{name}"
        for name in ("MAX_AUTHORS", "MAX_NAME_CHARS", "MAX_REFERENCE_CHARS", "clean_text")
    },
    "verify.distance.plan": {"glance": ":sampled_checks"},
    "verify.search.rounds": {"Shot": ":AimAttempt"},
    "codetables.management.commands.audit": {
        name: f"verify.judging.second_proof:{name}" for name in ("predicted_seconds", "second_proof")
    },
    "codetables.management.commands.serve": {
        "THREADS": "codetables.operations.serving:THREADS",
    },
    "codetables.table.sheet": {"existence_bounds": "verify.bounds.existence:existence_bounds"},
    "codetables.table.literature": {"Row": ":Bounds"},
    "verify": {"Source": ":SourceFile", "Forwarder": "codetables_compat.importer:Forwarder"},
    "verify.bounds.grid": {"reach": "verify.bounds.routes:reach", "STANDARD_FIELDS": f"{_RETIRED}:STANDARD_FIELDS"},
    "verify.bounds.rules": {rule: f"{_RETIRED}:RULES_BY_NAME.{rule}.apply" for rule in _RULES},
    "verify.bounds.surgery": {"trivial": "verify.bounds.rules.stabilizers:trivial"}
    | {rule: f"{_RETIRED}:RULES_BY_NAME.{rule}.on_code" for rule in _RULES},
    "verify.checker.check": {"Code": ":GivenCode", "Packing": ":BitFields", "Window": f"{_OLD_CHECKER}:ReducedWindow"}
    | {name: f"{_OLD_CHECKER}:{name}" for name in _OLD_SEARCH + _OLD_COVERS},
    "verify.distance.bits.packing": {"unpack_words": f"{_RETIRED}:unpack_words"},
    "verify.distance.methods.windows.cover": {
        "SPARSE_PENALTY": "verify.distance.methods.windows.cover_costs:SPARSE_PENALTY"
    },
    "verify.distance.witness": {
        "Shape": ":SternSplit",
        "Sieve": ":SternLayout",
        "best_shape": ":best_split",
        "make_sieve": ":stern_layout",
        "sift": ":stern_search",
    },
    "verify.formats": {"Source": ":SourceFile", "Stated": "verify.formats.parsing.wording:Stated"}
    | {name: f"{_RETIRED}:{name}" for name in ("statements", "with_claim")},
    "verify.formats.base": _PASSAGES | {"require_shape": "verify.formats.parsing.hints:require_shape"},
    "verify.formats.magma.codes": {"Module": ":Polynomials"},
    "verify.formats.parsing.source_file": {"Source": ":SourceFile"},
    "verify.management.inputs": {"inputs": f"{_RETIRED}:inputs"},
    "verify.sandbox.calls.search_round": {"run": f"{_RETIRED}:run_round_by_names"}
    | {name: f"verify.messages:{name}" for name in ("RoundOrder", "RoundResult")},
    "verify.sandbox.calls.uploads": {"read": f"{_RETIRED}:read_upload"},
    "verify.sandbox.child": {name: f"{_RETIRED}:{name}" for name in ("answer", "received")},
    "verify.sandbox.process": {"Call": f"{_RETIRED}:NamedCall"},
    "verify.search.aim": {"Options": ":Candidates"},
}
