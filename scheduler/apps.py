from django.apps import AppConfig
from django.db.models.signals import pre_migrate


class SchedulerConfig(AppConfig):
    name = "scheduler"
    verbose_name = "Planning"

    def ready(self) -> None:
        from scheduler.services.installation.backups import back_up_before_upgrade

        pre_migrate.connect(back_up_before_upgrade, sender=self)
