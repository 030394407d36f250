"""The site as a browser that asks for Russian gets it."""

import re
from html.parser import HTMLParser

from django.urls import reverse

from tests.web import factories
from tests.web.people.accounts import person, signed_in
from tests.web.people.test_access import addresses  # noqa: F401
from timetable.domain.rule_kinds import RULE_KINDS, TERMS

RUSSIAN = {"accept-language": "ru"}
WORD = re.compile(r"[A-Za-z][A-Za-z_]{2,}")
NAMES = """
    Excel CSV JSON URL xlsx xls ods zip fet ctt ectt iPhone Mac Outlook Google English
    Ctrl Shift Enter Esc Delete Europe Moscow UTC administrator Draft demanding
"""


class Page(HTMLParser):
    """What a reader sees, and the attributes that the browser or a script reads."""

    def __init__(self, html):
        super().__init__()
        self.texts, self.values, self._open, self._select = [], [], None, ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        is_zone = tag == "option" and "time_zone" in self._select
        self._open = "script" if is_zone else tag
        if tag == "select":
            self._select = dict(attributes).get("name", "")
        for name, value in attributes:
            shown = name in ("title", "placeholder", "aria-label", "data-confirm")
            (self.texts if shown else self.values).append(value or "")

    def handle_data(self, text):
        if self._open not in ("script", "style"):
            self.texts.append(text)


def data_words():
    quoted = re.findall(r"'([^']*)'", repr(factories.university()))
    return set(WORD.findall(" ".join(quoted))) - {"lecture", "practice", "lab"}


def test_every_page_is_in_russian_and_no_attribute_has_a_decimal_comma(addresses):  # noqa: F811
    client = signed_in(person("administrator"))
    known = {*NAMES.split(), *data_words(), *RULE_KINDS, *TERMS}
    faults, seen = {}, set()
    for route, url in addresses.items():
        response = client.get(url, headers=RUSSIAN)
        if response.streaming:
            b"".join(response.streaming_content)
        elif "text/html" in response.get("Content-Type", "") and response.content:
            page = Page(response.text)
            english = set(WORD.findall(" ".join(page.texts))) - known
            commas = {value for value in page.values if re.fullmatch(r"-?\d+,\d+%?", value)}
            if english or commas:
                faults[route] = english | commas
            if response.status_code == 200:
                seen.add(route)
    assert faults == {}
    assert seen >= {
        *("semester-home", "rules", "rule-weights", "editor", "timetable-score", "run-list"),
        *("publishing", "public-week", "admin:timetable_loadrow_change"),
    }


def test_the_admin_uses_our_wording_without_losing_its_own(semester, admin_client):
    page = admin_client.get(reverse("admin:timetable_rule_changelist"), headers=RUSSIAN).text
    assert "Добавить: правило" in page
    assert ">Нет</a>" in page
    assert "Нельзя" not in page
