from django.contrib import admin
from django.urls import include, path

from scheduler.api import v1

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", v1.urls()),
    path("", include("scheduler.urls")),
]
