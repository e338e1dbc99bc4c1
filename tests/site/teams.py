"""Two teams with a row of every kind, and a way to ask for a route that leaves no trace."""

import re
from copy import deepcopy
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from zipfile import ZipFile

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client

from scheduler.models import Proposal, TeamMeeting
from scheduler.models.choices import Choices
from scheduler.models.team_jobs import TeamWorkbook
from scheduler.services.access import PATH_TO_EXECUTIVE, managed
from scheduler.services.company.working_days import month_of
from scheduler.services.field import feed_links, outcomes
from scheduler.services.imports import apply, uploads
from scheduler.services.imports.compare import Comparison
from scheduler.services.planning.start import plan_period
from scheduler.services.plans import editing, versions
from scheduler.services.plans.build_problem import Region
from tests import factories

TODAY = date(2027, 3, 15)


class Team:
    """Every text that the team owns holds its word."""

    def __init__(self, word):
        self.word, self.manager = word, factories.manager(f"{word}-manager")
        self.executive = factories.executive(
            self.manager, name=f"{word} name", region=f"{word} region", user=factories.user(f"{word}-login")
        )
        self.customer = factories.customers(self.executive, 6, prefix=word)[0]
        for number, customer in enumerate(self.executive.customers.all()):
            customer.name, customer.address = f"{word} shop", f"{word} street"
            customer.location = (22.5 + number / 100, 88.3)
            customer.save()
        self.leave = self.executive.leaves.create(start=date(2027, 3, 30), end=date(2027, 3, 30))
        TeamMeeting.objects.create(executive=self.executive, date=date(2027, 3, 31))
        feed_links.renew(self.executive, self.manager)
        self._add_plans()
        self._add_runs()
        self._add_uploads()
        self.workbook = TeamWorkbook.objects.create(
            created_by=self.manager, month=factories.MARCH, content=word.encode(), error=word
        )
        self.proposal = Proposal.objects.create(
            created_by=self.manager, month=factories.MARCH, state="ready", stuck={self.executive.pk: word}
        )

    def _add_plans(self):
        self.published = factories.published_plan(self.manager, self.executive)
        self.day, codes = next((day, codes) for day, codes in self.published.visits.items() if codes)
        self.code = codes[0]
        self.draft = versions.revise(self.manager, self.published)
        self.last_day = max(day for day, codes in self.published.visits.items() if self.code in codes)
        editing.edit(self.manager, self.draft, 0, editing.Edit(editing.Action.PIN, self.code, self.last_day))
        outcomes.record(self.manager, self.executive, self.day, self.code, "missed", f"{self.word} note")
        self.spare_code = factories.customer(
            self.executive, f"{self.word}-spare", name=f"{self.word} shop"
        ).code

    def _add_runs(self):
        impossible = Region(self.executive, *month_of(date(2027, 4, 1)))
        too_tight = Choices(min_per_day=0, max_per_day=1)
        self.impossible_run = factories.finish(plan_period(self.manager, impossible, too_tight))
        waiting = Region(self.executive, *month_of(date(2027, 5, 1)))
        self.queued_run = plan_period(self.manager, waiting, waiting.usual_choices())

    def _add_uploads(self):
        rows = f"Code,Name,Class,Executive\n{self.word}-new,{self.word} shop,A,{self.executive.name}\n"
        self.upload = uploads.keep(self.manager, f"{self.word}.csv", rows.encode())
        compared = Comparison(self.manager, apply.read_upload(self.upload), {})
        self.fingerprint = compared.preview.fingerprint

    def rows(self):
        owned = [managed(model, self.manager) for model in PATH_TO_EXECUTIVE]
        people = User.objects.filter(username__startswith=self.word)
        return [
            list(rows.order_by("pk").values())
            for rows in [*owned, self.manager.uploads, self.manager.team_workbooks, people]
        ]


@dataclass
class Answer:
    """What came of a request and of the redirects that followed it."""

    status: int
    ends_at_login: bool
    text: str
    wrote: bool
    rows_after: list | None

    @property
    def is_refusal(self):
        return self.ends_at_login or self.status in (403, 404, 405)


class Asker:
    def __init__(self, user):
        client = Client()
        if user:
            client.force_login(user)
        self._client, self._cookies = client, client.cookies

    def ask(self, method, path, fields, watched):
        """The request is rolled back. If it wrote anything, the watched team's rows are read first."""
        self._client.cookies, self._wrote = deepcopy(self._cookies), False
        with transaction.atomic(), connection.execute_wrapper(self._notice_writes):
            reply = getattr(self._client, method)(path, fields, follow=True)
            rows_after = watched.rows() if self._wrote else None
            transaction.set_rollback(True)
        ends_at_login = bool(reply.redirect_chain) and reply.request["PATH_INFO"] == "/login/"
        return Answer(reply.status_code, ends_at_login, _readable(reply), self._wrote, rows_after)

    def _notice_writes(self, execute, sql, parameters, many, context):
        result = execute(sql, parameters, many, context)
        if re.match(r'(INSERT INTO|INSERT OR \w+ INTO|UPDATE|DELETE FROM) "(?!django_session)', sql):
            self._wrote |= sql.startswith("INSERT") or context["cursor"].rowcount > 0
        return result


def _readable(reply):
    content = reply.getvalue()
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as workbook:
            content = b"".join(map(workbook.read, workbook.namelist()))
    return f"{reply.headers}{content.decode(errors='replace')}"
