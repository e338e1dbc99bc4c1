import os
import tempfile
from contextlib import contextmanager

import django


@contextmanager
def empty_installation():
    """Django in this process, on SQLite in a temporary folder, with none of the shell's settings."""
    with tempfile.TemporaryDirectory(prefix="tourweb-benchmark-") as folder:
        for name in [name for name in os.environ if name.startswith(("TOURWEB_", "DATABASE_URL"))]:
            del os.environ[name]
        os.environ.update(TOURWEB_DATA=folder, DJANGO_SETTINGS_MODULE="tourweb.settings")
        django.setup()
        from scheduler.services.installation.upgrades import prepare_database

        prepare_database()
        yield
