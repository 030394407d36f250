import re
import socket
import sqlite3
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.db import OperationalError

import timetable.web
from tests import servers
from tests.web.operation import processes
from timetable.formats.workbook import read_workbook
from timetable.formulation.scoring import score
from timetable.web import environment
from timetable.web.models import Semester

PUBLIC = "https://timetable.example.edu"


def fetch(port, path, body=None, **headers):
    with closing(HTTPConnection("127.0.0.1", port)) as site:
        site.request("POST" if body else "GET", path, body, headers)
        response = site.getresponse()
        response.read()
        return response


def test_the_documented_settings_pass_the_deployment_check(monkeypatch):
    monkeypatch.delenv("DJANGO_ALLOW_ASYNC_UNSAFE")
    checked = processes.run("check", "--deploy", "--fail-level", "WARNING", TIMETABLE_URL=PUBLIC)
    assert checked.returncode == 0, checked.stderr
    assert "no issues" in checked.stdout


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


def test_the_server_works_behind_a_proxy(transactional_db):
    port = servers.free_port()
    web = processes.spawn("serve", "--port", port, TIMETABLE_URL=PUBLIC)
    try:
        servers.wait_for(lambda: servers.listening(port))
        assert fetch(port, "/health/").status == 200
        assert fetch(port, "/login/").getheader("Location") == f"{PUBLIC}/login/"
        proxied = {"Host": "timetable.example.edu", "X-Forwarded-Proto": "https"}
        page = fetch(port, "/login/", **proxied)
        assert page.status == 200
        assert "default-src 'self'" in page.getheader("Content-Security-Policy")
        assert "unsafe" not in page.getheader("Content-Security-Policy")
        assert "Secure" in page.getheader("Set-Cookie")
        assert fetch(port, "/static/timetable/base.css", **proxied).status == 200
        assert fetch(port, "/static/admin/css/base.css", **proxied).status == 200
        assert fetch(port, "/login/", **proxied | {"Host": "other.example"}).status == 400
        web.terminate()
        assert web.wait(60) == 0
    finally:
        processes.kill(web)


def test_the_demo_can_be_run_twice(tmp_path):
    passwords = set()
    for _time in range(2):
        demo = processes.spawn(
            *("demo", "--port", 0, "--no-browser", "--time-limit", 2),
            stdout=subprocess.PIPE,
            TIMETABLE_HOME=str(tmp_path),
            DATABASE_URL="",
        )
        try:
            said = {}
            while "Password" not in said:
                label, _colon, value = next(demo.stdout).partition(":")
                said[label] = value.strip()
            token = "a" * 32
            form = {"username": said["Username"], "password": said["Password"]}
            headers = {
                "Cookie": f"csrftoken={token}",
                "X-CSRFToken": token,
                "Content-Type": "application/x-www-form-urlencoded",
            }
            site = urlsplit(said["Site"])
            assert site.hostname == "127.0.0.1"
            assert fetch(site.port, "/login/", urlencode(form), **headers).status == 302
        finally:
            processes.kill(demo)
        passwords.add(said["Password"])
    assert len(passwords) == 2
    exported = read_workbook(said["Excel"])
    assert score(exported.university, exported.timetable).complete
    with closing(sqlite3.connect(tmp_path / "timetable.sqlite3")) as database:
        for table in ("timetable_semester", "timetable_run", "auth_user"):
            assert database.execute(f"SELECT count(*) FROM {table}").fetchone() == (1,)


def test_commands_refuse_what_would_be_unsafe_or_useless(monkeypatch):
    with pytest.raises(CommandError, match="TIMETABLE_URL"):
        call_command("serve", host="timetable.example.edu")
    with pytest.raises(CommandError, match="REDIS_URL"):
        call_command("rqworker")
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match="port"):
        call_command("serve", port=taken.getsockname()[1])
    monkeypatch.setenv("TIMETABLE_URL", PUBLIC)
    with pytest.raises(CommandError, match="real site"):
        call_command("demo")


def test_health_tells_of_the_database(client, db, monkeypatch):
    def fail():
        raise OperationalError

    assert client.get("/health/").json() == {"status": "ok", "database": "ok"}
    monkeypatch.setattr(Semester.objects, "exists", fail)
    assert client.get("/health/").status_code == 503


def test_each_site_gets_its_own_private_key(tmp_path_factory, monkeypatch):
    monkeypatch.delenv("TIMETABLE_SECRET_KEY", raising=False)
    first, second = tmp_path_factory.mktemp("a"), tmp_path_factory.mktemp("b")
    key = environment.secret_key(first)
    assert key == environment.secret_key(first) != environment.secret_key(second)
    assert [file.stat().st_mode & 0o077 for file in first.iterdir()] == [0]


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://localhost/site", lambda: environment.database(Path())),
        ("DATABASE_URL", "nonsense", lambda: environment.database(Path())),
        ("REDIS_URL", "localhost:6379", environment.redis_url),
        ("TIMETABLE_URL", "timetable.example.edu", environment.public_address),
        ("TIMETABLE_TIME_ZONE", "Moscow", environment.time_zone),
    ],
)
def test_a_wrong_variable_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read()


def test_no_template_needs_more_than_the_policy_allows():
    inline = re.compile(r"<style|\sstyle=|\son[a-z]+=|hx-on|<script(?![^>]*(src=|/json))")
    templates = list((Path(timetable.web.__file__).parent / "templates").rglob("*.html"))
    assert templates
    assert [path.name for path in templates if inline.search(path.read_text("utf-8"))] == []
