"""Make the README's pictures: screenshots of a real game's page, and of a real lesson's."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

DOCS = Path(__file__).resolve().parent


def page_of(browser: Browser, folder: str, command: str, width: int, height: int) -> Page:
    """Run a command of the game with --html, and open what it writes."""
    path = Path(folder, "page.html")
    words = [sys.executable, "-m", "ghostbusters", *command.split(), "--html", str(path)]
    subprocess.run(words, cwd=DOCS.parent, check=True, capture_output=True)
    page = browser.new_page(viewport={"width": width, "height": height}, color_scheme="dark")
    page.goto(path.as_uri())
    return page


def hunt_picture(page: Page, target: Path) -> None:
    """Step to an early turn, reveal the truth, and point at a cell."""
    page.wait_for_selector("#panels canvas")
    page.fill("#scrubber", "17")
    for key in "t", "Shift+ArrowRight":
        page.keyboard.press(key)
    page.evaluate("document.activeElement.blur()")
    page.screenshot(path=target)


def lesson_picture(page: Page, target: Path) -> None:
    """The figures alone."""
    page.click("summary")
    first, last = (page.locator("section").nth(k).bounding_box() for k in (0, -1))
    top, bottom = first["y"] - 16, last["y"] + last["height"] + 16
    clip = {"x": 0, "y": top, "width": page.viewport_size["width"], "height": bottom - top}
    page.screenshot(path=target, clip=clip, full_page=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        hunt = page_of(browser, folder, "--layout bigHunt --seed 2", 1280, 720)
        hunt_picture(hunt, DOCS / "hunt.png")
        lesson = page_of(browser, folder, "lesson depletion --seed 0", 960, 720)
        lesson_picture(lesson, DOCS / "depletion.png")
