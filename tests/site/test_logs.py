import logging

import pytest
from django.urls import reverse

from tourweb.logs import LineFormatter

SECRET = "7-hushHUSH_hush-hushHUSH_hush"


@pytest.mark.parametrize("route", ["feed", "invitation", "welcome"])
def test_a_private_link_is_logged_without_its_secret(route):
    line = LineFormatter().format(
        logging.makeLogRecord({"msg": f"Not Found: {reverse(route, args=[SECRET])}"})
    )
    assert f"/{route}" in line and "hush" not in line
