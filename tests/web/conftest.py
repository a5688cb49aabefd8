import itertools
import threading
import time

import httpx
import pytest
import uvicorn

from paaltoets.store.database import open_store
from paaltoets.web import server
from paaltoets.web.app import create_app
from paaltoets.web.desk import Desk
from paaltoets.web.outgoing import review_of

_cases = itertools.count(1)


class Tab:
    """A visitor with one dossier, who posts forms as the page's script does."""

    def __init__(self, client, desk, files=(), **fields):
        self.client, self.desk = client, desk
        fields = {"case_number": f"Z-{next(_cases)}", "reviewer": "Toetser A", **fields}
        answer = self.send("/dossiers", fields, files)
        assert answer.status_code == 200, answer.text
        self.base = answer.json()["location"].removesuffix("/files")
        self.wait()

    @property
    def dossier(self):
        return self.desk.dossiers.get(int(self.base.rpartition("/")[2]))

    @property
    def review(self):
        dossier = self.dossier
        return review_of(self.desk, dossier, dossier.latest)

    def send(self, address, fields, files=()):
        files = [("files", file) for file in files] or None
        return self.client.post(address, data=fields, files=files, headers={"Accept": "application/json"})

    def post(self, action, files=(), status=200, **fields):
        answer = self.send(f"{self.base}/{action}", {"seen": self.dossier.seen, **fields}, files)
        assert answer.status_code == status, answer.text
        self.wait()
        return answer

    def refused(self, action, files=(), status=422, **fields):
        before = self.dossier.seen
        message = self.post(action, files, status, **fields).json()["error"]
        assert self.dossier.seen == before
        return message

    def get(self, address, status=200):
        answer = self.client.get(f"{self.base}/{address}")
        assert answer.status_code == status, answer.text
        return answer

    def wait(self):
        deadline = time.monotonic() + 300
        while not self.get("progress").json()["finished"]:
            assert time.monotonic() < deadline
            time.sleep(0.1)


@pytest.fixture(scope="session")
def desk(tmp_path_factory):
    """One for all tests, since starting its worker processes is what takes time."""
    with open_store(tmp_path_factory.mktemp("desk") / "store.sqlite") as store, Desk(store) as desk:
        yield desk


@pytest.fixture(scope="session")
def origin(desk):
    running = uvicorn.Server(uvicorn.Config(create_app(desk), log_config=None, ws="none"))
    with server.listen(0) as listener:
        thread = threading.Thread(target=running.run, args=([listener],), daemon=True)
        thread.start()
        yield server.address(listener).rstrip("/")
        running.should_exit = True
        thread.join()


@pytest.fixture
def client(origin):
    with httpx.Client(base_url=origin, follow_redirects=True, trust_env=False, timeout=300) as client:
        yield client


@pytest.fixture
def tab(client, desk):
    return lambda *files, **fields: Tab(client, desk, files, **fields)


@pytest.fixture
def set_up(client, desk):
    """Posts a form of the settings page. The desk is shared, so all is reset afterwards."""

    def set_up(setting, *files, **fields):
        data, uploads = {"setting": setting, "reviewer": "Toetser A", **fields}, [("files", file) for file in files]
        return client.post("/settings", data=data, files=uploads or None, headers={"Accept": "application/json"})

    yield set_up
    for name in desk.office.stored():
        desk.office.reset(name)
