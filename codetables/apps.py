from django.apps import AppConfig


class CodetablesConfig(AppConfig):
    name = "codetables"

    def ready(self) -> None:
        from codetables.submissions import comparing, publishing
        from codetables.table import search_jobs, second_proofs
        from verify.queue import jobs

        jobs.KINDS["proof"] = comparing.KIND
        jobs.KINDS["search"] = search_jobs.KIND
        jobs.KINDS["second proof"] = second_proofs.KIND
        jobs.job_ended.connect(publishing.publish)
