from django.conf import settings
from django.core.wsgi import get_wsgi_application

from tourweb.startup import choose_settings

choose_settings()
application = get_wsgi_application()

if not settings.OWN_SECRET_KEY:
    from scheduler.services.company.accounts import shared_secret_key

    settings.SECRET_KEY = shared_secret_key()
