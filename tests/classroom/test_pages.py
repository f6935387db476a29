"""Each lesson's page, stepped through in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from farkas import Column, Constraint, LinearProgram
from farkas.classroom import LESSONS, Lesson, lesson
from farkas.classroom.catalogue import LIVE, TAKE_AN_LP
from support.keys import retype

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

SHOWN = "section:not([hidden])"
OVERFLOWS = f"""[...document.querySelectorAll("html, {SHOWN} .words")]
    .some(box => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth)"""
TYPE_SIZE = "words => parseFloat(getComputedStyle(words).fontSize)"
RECORDED = [name for name in LESSONS if name not in LIVE]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a lesson; at the end, the page must have logged nothing and asked for nothing."""
    page, trouble = browser.new_page(viewport={"width": 1280, "height": 720}, has_touch=True), []
    path = tmp_path / "lesson.html"
    own = path.as_uri(), "data:"
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))

    def visit(built):
        built.save(path)
        assert path.stat().st_size < 5_000_000
        page.goto(path.as_uri())
        return page

    yield visit
    page.close()
    assert trouble == []


def walk(page, built):
    picture = page.locator(f"{SHOWN} .picture")
    for step in built.steps:
        assert page.locator(f"{SHOWN} p").text_content() == step.sentence
        assert page.locator(f"{SHOWN} dd").all_text_contents() == [v for _, v in step.numbers]
        assert picture.evaluate("image => image.naturalWidth && image.alt")
        yield step
        page.keyboard.press("ArrowRight")


def assert_fits(page):
    picture = page.locator(f"{SHOWN} .picture").bounding_box()
    assert picture["width"] * picture["height"] >= 1280 * 720 / 2
    assert not page.evaluate(OVERFLOWS)
    assert page.locator(f"{SHOWN} .words").evaluate(TYPE_SIZE) >= 22


@pytest.mark.parametrize("name", RECORDED)
def test_every_slide_fits_a_screen_and_a_phone_and_is_half_picture(visit, name):
    built = lesson(name)
    page = visit(built)
    for _ in walk(page, built):
        assert_fits(page)
    for exercise in built.steps[-1].exercises:
        retype(page.locator(f"{SHOWN} input"), exercise.answer)
        assert "right" in page.locator(f"{SHOWN} .verdict").text_content()
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        assert exercise.solution in page.locator(SHOWN).inner_text()
        assert_fits(page)
        page.keyboard.press("PageDown")
    page.set_viewport_size({"width": 390, "height": 844})
    too_wide = """[...document.querySelectorAll("section")].filter((section, k) => {
        show(k + 1);
        return [document.documentElement, section.querySelector(".words")]
            .some(box => box.scrollWidth > box.clientWidth);
    }).length"""
    assert page.evaluate(too_wide) == 0


def slide_to_the_third(page):
    for key in "Home", "ArrowRight", "ArrowUp":  # the page handles two, the slider itself the last
        page.press("#slider", key)


@pytest.fixture(scope="module")
def short():
    """Two steps, and exercises of which the first has the answer 1/10."""
    return Lesson("Short", lesson("perceptron").steps[-2:])


def test_an_answer_is_checked_exactly_as_it_is_typed(visit, short):
    page = visit(short)
    slide_to_the_third(page)
    field, verdict = page.locator(f"{SHOWN} input"), page.locator(f"{SHOWN} .verdict")
    for words, texts in {
        "right": ["1/10", " .10 ", "−2 / -20", "0.5/5"],
        "not it": ["0.1000000000000000000001", "-0.1", "10"],
        "Type a number": ["1/0", "0/0", ".", "1/10/1", "<b>", "1 0"],
    }.items():
        for text in texts:
            retype(field, text)
            assert words in verdict.text_content(), text
    retype(field, "1/")
    for key in "Home", "End", " ", "1", "0":
        field.press(key)
    assert "right" in verdict.text_content()


def test_a_phone_has_large_targets_and_swipes(visit, short):
    page = visit(short)
    page.set_viewport_size({"width": 390, "height": 844})
    for control in page.locator("nav button, nav input").all():
        box = control.bounding_box()
        assert min(box["width"], box["height"]) >= 44
    screen = page.context.new_cdp_session(page)

    def after_swipe(across, down):
        start, end = {"x": 200, "y": 200}, {"x": 200 + across, "y": 200 + down}
        for kind, points in ("touchStart", [start]), ("touchMove", [end]), ("touchEnd", []):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return page.locator("#slider").input_value()

    assert [after_swipe(-120, 5), after_swipe(-60, 150), after_swipe(120, 0)] == ["2", "2", "1"]


@pytest.mark.parametrize("name", [name for name in TAKE_AN_LP if name in RECORDED])
def test_names_show_as_typed(visit, name):
    rows = [Constraint("<script>", {0: 2, 1: 1}, 3, 4), Constraint("$\\x", {0: 1, 1: 2}, 2, 3)]
    built = lesson(name, LinearProgram([Column("$\\y$"), Column("</p>")], rows, {0: 1, 1: 1}, True))
    page = visit(built)
    text = " ".join(page.locator(SHOWN).text_content() for _ in walk(page, built))
    assert "<script>" in text or "$\\x" in text
    assert page.locator("script").count() == 1


def test_the_controls(visit):
    built = lesson("float-vs-exact")
    page = visit(built)
    page.clock.install()

    def at():
        return int(page.locator("#count").text_content().split()[0])

    slide_to_the_third(page)
    page.keyboard.press("ArrowLeft")  # the focused slider must not move it twice
    assert at() == 2
    page.click("#forward")
    assert at() == 3
    page.click("#play")
    page.clock.run_for(200_000)
    assert (at(), page.locator("#play").text_content()) == (len(built), "Play")
    page.keyboard.press("Home")
    page.click("#back")
    assert at() == 1
