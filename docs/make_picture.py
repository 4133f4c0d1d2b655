"""Make the README's pictures, which are screenshots of a real game's page and a real lesson's.

This needs Chromium and the packages that the tests install. Run it from the repository's root:

    .venv/bin/python docs/make_picture.py
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

DOCS = Path(__file__).resolve().parent


def open_page(browser: Browser, folder: str, command: str, width: int, height: int) -> Page:
    """Run a `ghostbusters` command with `--html`, and return its page, open in the browser."""
    path = Path(folder, "page.html")
    words = [sys.executable, "-m", "ghostbusters", *command.split(), "--html", str(path)]
    subprocess.run(words, cwd=DOCS.parent, check=True, capture_output=True)
    page = browser.new_page(viewport={"width": width, "height": height}, color_scheme="dark")
    page.goto(path.as_uri())
    return page


def hunt_picture(page: Page, target: Path) -> None:
    """Save a screenshot of an early turn, with one cell pinned and explained."""
    page.wait_for_selector("#panels canvas")
    page.fill("#scrubber", "17")
    page.keyboard.press("Shift+ArrowRight")
    page.evaluate("document.activeElement.blur()")
    page.screenshot(path=target)


def lesson_picture(page: Page, target: Path) -> None:
    """Save a screenshot of only the lesson's figures."""
    page.click("summary")
    first = page.locator("section").first.bounding_box()
    last = page.locator("section").last.bounding_box()
    top = first["y"] - 16
    bottom = last["y"] + last["height"] + 16
    clip = {"x": 0, "y": top, "width": page.viewport_size["width"], "height": bottom - top}
    page.screenshot(path=target, clip=clip, full_page=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        hunt = open_page(browser, folder, "--layout bigHunt --seed 2 -s", 1280, 720)
        hunt_picture(hunt, DOCS / "hunt.png")
        lesson = open_page(browser, folder, "lesson depletion --seed 0", 960, 720)
        lesson_picture(lesson, DOCS / "depletion.png")
