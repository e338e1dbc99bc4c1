"""Users and assignments. Roles stand in for Django's groups and permissions, which are hidden."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as stock_admin  # noqa: F401  It registers what is replaced below.
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.text import Truncator

from scheduler.display.labels import counted
from scheduler.forms.users import UserForm
from scheduler.services.access import Role, own_executive, role_of
from scheduler.services.company import accounts

admin.site.unregister([User, Group])


@admin.register(User)
class UserAdmin(admin.ModelAdmin):
    form = UserForm
    fieldsets = [
        (None, {"fields": ["username", "first_name", "last_name", "password1", "password2", "is_active"]}),
        ("Role and assignments", {"fields": ["role", "manages", "own"]}),
    ]
    list_display = ["username", "name", "role", "executives", "login", "last_login"]
    list_per_page = 50
    ordering = ["username"]
    search_fields = ["username", "first_name", "last_name"]
    actions = ["unlock"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return User.objects.select_related("executive").prefetch_related("managed_executives")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"title": "Users and assignments"})

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.editor = request.user  # The class is made anew for each request.
        return form

    def save_model(self, request: HttpRequest, obj: User, form: UserForm, change: bool) -> None:
        form.save_account()
        if obj == request.user:
            update_session_auth_hash(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Not one's own account, so that an admin always remains."""
        return obj != request.user

    def name(self, user: User) -> str:
        return user.get_full_name()

    def role(self, user: User) -> str:
        role = role_of(user)
        return "None yet" if role == Role.NONE else role.capitalize()

    def executives(self, user: User) -> str:
        own = own_executive(user)
        names = ([f"Is {own.name}"] if own else []) + [each.name for each in user.managed_executives.all()]
        return Truncator(", ".join(names)).chars(80)

    def login(self, user: User) -> str:
        if not user.is_active:
            return "Turned off"
        return "Locked after wrong passwords" if accounts.is_locked(user) else "Allowed"

    @admin.action(description="Unlock selected users")
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            accounts.unlock(user)
        self.message_user(request, f"{counted(len(users), 'user')} can try to log in again.")
