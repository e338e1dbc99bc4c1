"""Settings. Whatever differs between installations comes from the environment."""

import os
import secrets
from datetime import timedelta
from pathlib import Path

from csp.constants import NONE, SELF

from tourweb import environment, time_zone

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout keeps them beside it.
INSTALLED = (PACKAGE_DIR / "templates").is_dir()
ASSETS_DIR = PACKAGE_DIR if INSTALLED else PACKAGE_DIR.parent
DATA_DIR = environment.data_folder(Path("~/tourweb-data") if INSTALLED else ASSETS_DIR / "data")

# Without a key of your own, tourweb.wsgi takes the one in the database, which every machine shares.
OWN_SECRET_KEY = environment.text("TOURWEB_SECRET_KEY")
SECRET_KEY = OWN_SECRET_KEY or secrets.token_urlsafe(50)
DEBUG = False

LOOPBACK_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
_address = environment.public_address()
PUBLIC_URL = f"{_address.scheme}://{_address.netloc}" if _address else ""
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, str(_address.hostname)] if _address else LOOPBACK_HOSTS
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []

BEHIND_TLS_PROXY = PUBLIC_URL.startswith("https:")
TRUSTED_PROXY = environment.trusted_proxy()
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = BEHIND_TLS_PROXY
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_TLS_PROXY
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS_PROXY else 0
SECURE_SSL_HOST = _address.netloc if _address else None

INSTALLED_APPS = [
    "scheduler",
    "tourweb.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "axes",
    "ninja",
]
MIDDLEWARE = [
    "tourweb.middleware.answer_health_checks",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "tourweb.middleware.log_slow_requests",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "tourweb.middleware.refuse_null_characters",
    "tourweb.middleware.keep_pages_private",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "tourweb.urls"
WSGI_APPLICATION = "tourweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "scheduler.views.context.site",
            ],
            "builtins": ["scheduler.templatetags.tourweb", "django.templatetags.static"],
        },
    }
]
FORM_RENDERER = "scheduler.forms.rendering.Renderer"

# A year's form has several fields a day, and a team's a few for each executive.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
# Just above the limit on pasted rows, whose own message is the more helpful.
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 2**20

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# A worker that has been silent for this long counts as dead, and its run goes to another.
WORKER_LEASE = timedelta(seconds=environment.seconds("TOURWEB_LEASE_SECONDS", 15))

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

# By name and address together: a stranger cannot lock a user out, nor one user a whole office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_SENSITIVE_PARAMETERS: list[str] = []
AXES_VERBOSE = False

LANGUAGE_CODE = "en-gb"
TIME_ZONE, TIME_ZONE_IS_GUESSED = time_zone.chosen()
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

# Empty turns map tiles off.
TILE_URL = os.environ.get("TOURWEB_TILE_URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png")
TILE_ATTRIBUTION = environment.text("TOURWEB_TILE_ATTRIBUTION", "© OpenStreetMap contributors")
TILE_ATTRIBUTION_URL = environment.text(
    "TOURWEB_TILE_ATTRIBUTION_URL", "https://www.openstreetmap.org/copyright"
)

# Neither has a default: nothing about a customer leaves this machine until an admin says where it may go.
ROUTER_URL = environment.server_url("TOURWEB_ROUTER_URL")
GEOCODER_URL = environment.server_url("TOURWEB_GEOCODER_URL")
GEOCODER_COUNTRIES = environment.country_codes("TOURWEB_GEOCODER_COUNTRIES")
GEOCODER_RATE = environment.rate("TOURWEB_GEOCODER_RATE", 1)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", *environment.tile_sources(TILE_URL)],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "tourweb.logs.LineFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "scheduler": {"level": "INFO"},
        "tourweb": {"level": "INFO"},
        # It warns whenever a request waits for a thread, which is normal.
        "waitress.queue": {"level": "ERROR"},
    },
}
