from django.test import Client

from scheduler.models import Run
from scheduler.services.company import tokens
from tests import factories


class Caller:
    """A program with a token. Each call states the status that it expects, and gives the JSON."""

    def __init__(self, user, read_only=False):
        self.secret = tokens.issue(user, "Tests", read_only)
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"}, enforce_csrf_checks=True)

    def get(self, address, status=200, **query):
        return self._checked(self.client.get(f"/api/v1/{address}", query), status)

    def post(self, address, body="", status=200):
        return self._checked(self.client.post(f"/api/v1/{address}", body, "application/json"), status)

    def patch(self, address, body, status=200):
        return self._checked(self.client.patch(f"/api/v1/{address}", body, "application/json"), status)

    def every(self, address, **query):
        page = self.get(address, **query)
        items = page["items"]
        while page["next"]:
            page = self._checked(self.client.get(page["next"]), 200)
            items += page["items"]
        return items

    def faults(self, address, body, status=422):
        return [error["field"] for error in self.post(address, body, status)["errors"]]

    def finished(self, run):
        factories.finish(Run.objects.get(pk=run["id"]))
        return self.get(f"runs/{run['id']}")

    def _checked(self, reply, status):
        assert reply.status_code == status, reply.text
        return reply.json()
