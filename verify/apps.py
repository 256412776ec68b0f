from django.apps import AppConfig


class VerifyConfig(AppConfig):
    name = "verify"

    def ready(self) -> None:
        from verify.queue import jobs, proof_jobs

        jobs.KINDS.setdefault("proof", proof_jobs.KIND)
