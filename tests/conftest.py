import gc
import os
import random
import shutil
import signal
import sys
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

from tests.forking import ForkServer

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


# A run started in the background ignores Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


# A student only loses the explanation when an explainer raises an exception. A test must fail.
os.environ["GHOSTBUSTERS_STRICT"] = "1"


def pytest_collection_finish():
    """Spare the garbage collector its walks through every test and all that they import."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def seeded():
    random.seed(0)


@pytest.fixture(scope="session")
def fork_server():
    with closing(ForkServer()) as server:
        yield server


@pytest.fixture(autouse=True)
def quick_children(request, monkeypatch):
    """The grader's children are forked, but for the tests of how they start and are contained."""
    if sys.platform == "linux" and request.path.parent.name != "run":
        server = request.getfixturevalue("fork_server")
        monkeypatch.setattr("autograder.run.process.subprocess", server)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)
