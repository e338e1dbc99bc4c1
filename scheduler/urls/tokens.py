from django.urls import path

from scheduler.views import tokens

urlpatterns = [
    path("tokens/", tokens.table, name="api_tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke, name="api_token_revoke"),
]
