"""In real headless Chromium, with no GPU."""

import base64
import io
import re
import shutil

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
A4_TEXT_WIDTH = 672  # 178 mm in CSS pixels
AFTER_DRAWING = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")
def browser():
    found = [
        path
        for name in ("chromium", "chromium-browser", "google-chrome")
        if (path := shutil.which(name))
    ]
    assert found, "these tests need Chromium on PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found[0], args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def opened(browser, pages, tmp_path):
    """Opens a report from a file; the test fails if it logs anything or asks for anything else."""
    path, noise, tabs = tmp_path / "отчёт 1.html", [], []

    def open_report(lang, **options):
        path.write_text(pages[lang].html, "utf-8")
        tabs.append(tab := browser.new_page(**options))
        tab.on("console", lambda message: noise.append(message.text))
        tab.on("pageerror", lambda error: noise.append(str(error)))
        tab.on("request", lambda request: noise.append(request.url))
        tab.goto(path.as_uri())
        return tab

    yield open_report
    for tab in tabs:
        tab.close()
    assert [item for item in noise if not item.startswith("data:")] == [path.as_uri()]


def pixels(address):
    image = Image.open(io.BytesIO(base64.b64decode(address.split(",")[1])))
    colour = np.array(image.convert("RGBA"), float)
    return colour[..., :3] * colour[..., 3:] / 255


def drawn(tab):
    tab.evaluate(AFTER_DRAWING)
    return pixels(tab.locator("canvas").first.evaluate("canvas => canvas.toDataURL()"))


def differing(first, second):
    return (np.abs(first - second).max(axis=-1) > 30).mean()


def test_the_view_draws_what_the_still_shows_and_turns(opened, spur):
    tab = opened("en")
    assert tab.title() == spur.result.name
    canvas, still = tab.locator("canvas").first, tab.locator(".viewer image").first
    assert canvas.is_visible()
    assert not still.is_visible()
    home = drawn(tab)
    assert differing(home, pixels(still.get_attribute("href"))) < 0.04
    assert (home[..., 0] > 5 * home[..., 1] + 50).sum() > 200  # red

    canvas.hover()
    box = canvas.bounding_box()
    tab.mouse.down()
    tab.mouse.move(box["x"] + box["width"] / 2 + 120, box["y"] + box["height"] / 2 + 20)
    tab.mouse.up()
    assert differing(home, drawn(tab)) > 0.15

    tab.get_by_role("button", name="Reset").first.click()
    assert differing(home, drawn(tab)) == 0
    canvas.hover()
    tab.mouse.down(button="right")  # a menu opens, which swallows the release
    canvas.hover(position={"x": 50, "y": 50})
    assert np.array_equal(home, drawn(tab))
    tab.mouse.up(button="right")
    canvas.press("ArrowLeft")
    assert differing(home, drawn(tab)) > 0.05

    tab.get_by_role("button", name="Whole model").first.click()
    covered = drawn(tab).any(axis=-1)
    assert covered.mean() > 0.05
    assert not covered[[0, -1]].any()
    assert not covered[:, [0, -1]].any()


def test_without_scripts_the_still_is_shown(opened):
    tab = opened("en", java_script_enabled=False)
    assert tab.locator(".viewer image").first.is_visible()
    assert not tab.locator("canvas").first.is_visible()


def test_it_prints_on_a4_with_the_still_and_nothing_cut_off(opened):
    tab = opened("ru", viewport={"width": A4_TEXT_WIDTH, "height": 1000})  # the longer words
    tab.emulate_media(media="print")
    assert tab.locator(".viewer image").first.is_visible()
    assert not tab.locator("canvas").first.is_visible()
    assert not tab.locator("button").first.is_visible()
    assert tab.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    sheets = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", tab.pdf(prefer_css_page_size=True))
    assert 8 < len(sheets) < 20
    assert np.array(sheets).astype(float) == pytest.approx(
        np.tile((595, 842), (len(sheets), 1)), abs=1
    )
