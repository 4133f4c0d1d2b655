"""Make docs/hunt.png: a screenshot of a real game's page."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

DOCS = Path(__file__).resolve().parent


def make_picture(target: Path) -> None:
    """Play a game, step to an early turn, reveal the truth, and point at a cell."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "hunt.html")
        flags = ["--layout", "bigHunt", "--seed", "2", "--quiet", "--html", str(path)]
        subprocess.run([sys.executable, "-m", "ghostbusters", *flags], cwd=DOCS.parent, check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 818}, color_scheme="dark")
        page.goto(path.as_uri())
        page.wait_for_selector("#panels canvas")
        page.fill("#scrubber", "17")
        for key in "t", "Shift+ArrowRight":
            page.keyboard.press(key)
        page.evaluate("document.activeElement.blur()")
        page.screenshot(path=target)


if __name__ == "__main__":
    make_picture(DOCS / "hunt.png")
