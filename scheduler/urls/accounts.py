from django.urls import path

from scheduler.views import accounts, health, invitations

urlpatterns = [
    path("login/", accounts.Login.as_view(), name="login"),
    path("logout/", accounts.Logout.as_view(), name="logout"),
    path("password/", accounts.PasswordChange.as_view(), name="password_change"),
    path("welcome/<str:token>/", accounts.welcome, name="welcome"),
    path("executives/<int:executive_id>/invite/", invitations.invite, name="invite"),
    path("executives/<int:executive_id>/invite/cancel/", invitations.cancel, name="invite_cancel"),
    path("invitation/<slug:token>/", invitations.accept, name="invitation"),
    path("health/", health.health, name="health"),
]
