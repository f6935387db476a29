"""The live lessons, dragged, clicked and typed through in Chromium, against farkas's answers."""

import functools
import json
import random
import re
import shutil
from pathlib import Path

import pytest
from gmpy2 import mpq
from playwright.sync_api import expect, sync_playwright

import farkas
from farkas import Column, Constraint, InputError, LinearProgram, Row
from farkas.classroom import lesson
from farkas.classroom.catalogue import LIVE
from farkas.classroom.lessons.cutting_planes import DECAGON
from support.keys import retype

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
FREE = Column("x", None), Column("y", None)
OVERFLOWS = """[...document.querySelectorAll("html, #prompt, #panel")]
    .some(box => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth)"""
WALLS = [[1, 0, 7], [-1, 0, 7], [0, 1, 7], [0, -1, 7]]


own = functools.cache(lesson)


@pytest.fixture(scope="module")
def chromium():
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def play(chromium, tmp_path):
    """Opens a lesson with the network off; it must log nothing and ask for nothing."""
    screen = {"width": 1280, "height": 720}
    page, trouble = chromium.new_page(viewport=screen, offline=True, has_touch=True), []
    path = tmp_path / "live.html"
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda sent: sent.url.startswith("http") and trouble.append(sent.url))

    def play(name, lp=None, step=None):
        (own(name) if lp is None else lesson(name, lp)).save(path, step)
        page.goto(path.as_uri())
        return page

    yield play
    page.close()
    assert trouble == []


def program(rows, c=None):
    constraints = [Constraint(str(i), {0: a, 1: b}, upper=d) for i, (a, b, d) in enumerate(rows)]
    return LinearProgram(FREE, constraints, c and dict(enumerate(c)), True)


def solved(rows, c=None):
    return farkas.solve(program(rows, c))


def wedge(a=1, c=5):
    return [[-2, 1, a], [0, -1, 1], [2, 1, c]]


def numbers(text):
    return [mpq(each.replace("−", "-")) for each in re.findall(r"−?\d+(?:/\d+)?", text)]


def said(page):
    return page.text_content("#verdict")


def enter(page, field, value):
    retype(page.locator(field), value)
    page.keyboard.press("Enter")


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_scripts_agree_with_farkas_on_random_systems(play):
    draw = random.Random(1)

    def entry():
        return mpq(draw.randint(-3, 3), draw.randint(1, 3)) + draw.choice([0, 0, 0, mpq(1, 10**30)])

    systems = [[[entry() for _ in "abc"] for _ in range(draw.randint(1, 6))] for _ in range(80)]
    answers = play("farkas-lemma").evaluate(
        """systems => fractions(systems).map(rows => {
            const { point, weights } = decide(rows), c = fractions(["3", "-2"]);
            const sums = [[ZERO, ONE], ...eliminate(rows, 1).map(([a, , b]) => [a, b])];
            const held = coneRows(sums).every(row => excess(row, [ZERO, ONE.negated]).sign <= 0);
            const best = bestVertex(c, fractions([["-7", "-7"], ["7", "7"]]), rows);
            return [!point, held, String(point ?? weights), best ? String(dot(c, best)) : ""];
        })""",
        [[list(map(str, row)) for row in rows] for rows in systems],
    )
    assert 10 < sum(answer[0] for answer in answers) < 60
    for rows, (empty, in_cone, proof, value) in zip(systems, answers, strict=True):
        assert empty == in_cone == (solved(rows).status == "infeasible")
        proof, best = numbers(proof), solved(rows + WALLS, [3, -2]).value
        assert numbers(value) == ([] if best is None else [best])
        if empty:
            sums = [sum(y * row[j] for y, row in zip(proof, rows, strict=True)) for j in range(3)]
            assert min(proof) >= 0 and sums == [0, 0, -1]
        else:
            assert all(a * proof[0] + b * proof[1] <= c for a, b, c in rows)


def test_only_numbers_are_read(play):
    texts = [" −6 / 4", ".25", "3.", "1/0", "", ".", "1.5/2", "1e3", "<b>"]
    read = play("farkas-lemma").evaluate("t => t.map(s => String(Fraction.read(s)))", texts)
    assert read == ["−3/2", "1/4", "3", *["null"] * 6]


@pytest.mark.parametrize("finger", [False, True])
def test_dragging_a_line_turns_the_system_infeasible(play, finger):
    page, seen = play("farkas-lemma"), set()
    x, y = middle_of(page.locator("svg text", has_text=re.compile("^C$")))
    screen = page.context.new_cdp_session(page)

    def touch(kind, across, down):
        screen.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": across, "y": down}]}
        )
        page.evaluate("new Promise(requestAnimationFrame)")

    if finger:
        touch("touchStart", x, y)
    else:
        page.mouse.move(x, y)
        page.mouse.down()
    for k in range(1, 6):
        spot = x + (20 - x) * k / 5, y + (690 - y) * k / 5
        touch("touchMove", *spot) if finger else page.mouse.move(*spot)
        side, words = page.evaluate("[byId('type-C').value, byId('verdict').textContent]")
        seen.add(status := solved(wedge(c=numbers(side)[0])).status)
        assert words.lower().startswith(status)
    assert seen == {"feasible", "infeasible"}


def test_farkas_lemma_from_start_to_end(play):
    page = play("farkas-lemma")
    for side in -3, -3 - mpq(1, 10**40):
        enter(page, "#type-C", side)
        assert said(page).lower().startswith(solved(wedge(c=side)).status)
    enter(page, "#type-C", -3)
    page.press("#slide-C", "ArrowLeft")
    assert said(page).startswith("Infeasible") and page.text_content("#count") == "1 of 6"
    page.click("#forward")
    page.click("#forward")
    for row, y in zip("ABC", (1, 2, 1), strict=True):
        assert "✓" not in said(page)
        enter(page, f"#type-{row}", y)
    assert page.text_content("#sum") == "Sum: 0 ≤ −1" and "✓" in said(page)
    enter(page, "#type-A", -1)
    assert "negative" in said(page) and page.input_value("#type-A") == "1"
    page.keyboard.press("PageDown")
    best = solved(wedge(), [1, 1])
    for row, y in zip("ABC", ("1/2", 0.5, 1), strict=True):
        enter(page, f"#type-{row}", y)
    assert said(page).startswith("No point is better than 6.")
    page.click("text=Show me")
    assert "✓" in said(page) and numbers(said(page)) == [*best.x, best.value]
    page.keyboard.press("PageDown")
    least = -solved(wedge(), [2, -1]).value
    for answer, words in (least + 1, "too large"), ("x", "Type an"), (least, "✓"):
        enter(page, "#answer-0", answer)
        assert words in said(page)
    page.keyboard.press("PageDown")
    for i, y in enumerate(("1/2", 1, "1/2")):
        assert "✓" not in said(page)
        enter(page, f"#answer-{i}", y)
    assert said(page) == "✓ Right: the sum is 0 ≤ −1."


def test_cutting_planes_from_start_to_end(play):
    page, known = play("cutting-planes"), list(WALLS)
    page.click("#row-G")
    assert "holds there" in said(page)
    page.click("button:text('Accept')")
    assert "must not lie" in said(page)
    for name in "ABCED":
        row = DECAGON.rows[ord(name) - ord("A")]
        if name == "A":
            page.touchscreen.tap(*middle_of(page.locator("svg text", has_text=re.compile("^A$"))))
        else:
            page.click(f"#row-{name}")
        known.append([row.terms.get(0, 0), row.terms.get(1, 0), row.b])
        best = solved(known, [3, 4])
        assert numbers(page.text_content("#query")) == [len(known) - 3, *best.x, best.value]
    page.click("button:text('Accept')")
    assert numbers(said(page)) == [farkas.solve(DECAGON).value, 6, 5, 10]

    def furthest(query):
        x, y = map(mpq, query.tolist())
        rows = [(row.terms.get(0, 0), row.terms.get(1, 0), row.b) for row in DECAGON.rows]
        cuts = [(a, b, c) for a, b, c in rows if a * x + b * y > c + mpq(1, 10**11)]
        cuts.sort(key=lambda r: -((r[0] * x + r[1] * y - r[2]) ** 2) / (r[0] ** 2 + r[1] ** 2))
        return Row(cuts[0][:2], cuts[0][2]) if cuts else None

    counts, walls = [6], [Row(wall[:2], wall[2]) for wall in WALLS]
    for method in "cut-loop", "analytic-center", "ellipsoid":
        calls = farkas.convex.maximize([3, 4], furthest, 10.5, walls, 0.1, method).oracle_calls
        counts.append(calls)
        page.keyboard.press("PageDown")
        page.press("#call", "End")
        assert page.text_content("#query") == f"Call {calls} of {calls}"
    page.keyboard.press("PageDown")
    assert numbers(" ".join(page.locator("text.count").all_text_contents())) == counts
    page.keyboard.press("PageDown")
    enter(page, "#answer-0", solved([*WALLS, [1, 0, 5]], [3, 4]).value)
    assert "✓" in said(page)
    page.keyboard.press("PageDown")
    for i, (_, y) in enumerate(farkas.solve(DECAGON).certificate.multipliers):
        enter(page, f"#answer-{i}", y)
    assert "✓" in said(page)


@pytest.mark.parametrize("name", LIVE)
def test_every_step_fits_and_is_half_picture(play, name):
    page = play(name)
    for width, height, key in (1280, 720, "PageDown"), (390, 1600, "PageUp"):
        page.set_viewport_size({"width": width, "height": height})
        for _ in own(name).steps:
            assert not page.evaluate(OVERFLOWS)
            boxes = [svg.bounding_box() for svg in page.locator("svg").all()]
            assert width == 390 or sum(b["width"] * b["height"] for b in boxes) >= 1280 * 720 / 2
            page.keyboard.press(key)


@pytest.mark.parametrize("name", LIVE)
def test_a_users_lp_keeps_its_names_and_its_exercises_are_solvable(play, name):
    rows = [Constraint("</script>", {0: 2, 1: 1}, 3, 4), Constraint('"$\\x', {0: 1, 1: 2}, 2, 3)]
    lp = LinearProgram([Column("<b>"), Column("</p>")], rows, {0: 1, 1: 1}, constant=2)
    page = play(name, lp)
    assert all(text in page.text_content("#panel") for text in ("</script>", '"$\\x', "<b>"))
    for _ in lesson(name, lp).steps:
        page.keyboard.press("PageDown")
    for _ in range(2):
        page.click("text=Show me")
        assert "✓" in said(page)
        page.keyboard.press("PageUp")


@pytest.mark.parametrize("name", LIVE)
def test_an_exercise_is_answered_with_the_keyboard_alone(play, name):
    page = play(name)
    keyboard = page.keyboard
    keyboard.press("End")
    scene = json.loads(page.get_attribute("body", "data-scenes"))[-1]
    page.click("#answer-0")
    for k, answer in enumerate(scene["answer"]):
        expect(page.locator(f"#answer-{k}")).to_be_focused()
        keyboard.type(f"{answer}x")
        for key in "Home", "Delete", "End", "Backspace", "Home":
            keyboard.press(key)
        keyboard.type(answer[0])
        assert page.input_value(f"#answer-{k}") == answer
        keyboard.press("Tab")
    expect(page.locator("button:text('Check')")).to_be_focused()
    keyboard.press("Space")
    assert "✓" in said(page)
    keyboard.press("Shift+Tab")
    expect(page.locator(f"#answer-{k}")).to_be_focused()
    keyboard.press("PageUp")
    assert page.text_content("#count").startswith(f"{len(own(name)) - 1} of")


def test_tab_commits_a_typed_side_and_moves_on(play):
    page = play("farkas-lemma")
    retype(page.locator("#type-A"), -100)
    page.keyboard.press("Tab")
    assert said(page).startswith("Infeasible")
    expect(page.locator("#slide-B")).to_be_focused()


def test_no_handler_can_cancel_its_event_by_returning_false():
    scripts = list(Path(farkas.classroom.__file__).parent.rglob("*.js"))
    handler = re.compile(r"\bon(key|click|input|change|pointer|touch|mouse|lost|resize)\w*")
    assert scripts and not [path for path in scripts if handler.search(path.read_text("utf-8"))]


def test_one_step_alone_is_live_too(play):
    page = play("farkas-lemma", step=2)
    assert page.text_content("#count") == "1 of 1" and said(page).startswith("Infeasible")


@pytest.mark.parametrize("name", LIVE)
def test_slides_and_the_notebook(name):
    built = own(name)
    assert all(built.figure(k + 1).axes for k in range(len(built)))
    assert "data-scenes" in built._repr_html_() and "<script" not in built._repr_html_()


def test_a_pdf_ends_with_the_two_solutions(tmp_path):
    own("farkas-lemma").save(tmp_path / "a.pdf")
    assert b"/Count 8" in (tmp_path / "a.pdf").read_bytes()


def test_an_infeasible_lp_is_shown_as_it_was_given():
    steps = lesson("farkas-lemma", program(wedge(c=-5))).steps
    assert steps[0].numbers[-1][0] == "point"
    assert dict(steps[1].numbers)["multipliers"] == "(1/2, 1, 1/2)"


@pytest.mark.parametrize(
    ("name", "rows", "c", "cause"),
    [
        ("farkas-lemma", wedge()[:2], None, "no right-hand sides make its rows clash"),
        ("farkas-lemma", wedge() * 3, None, "9 inequalities"),
        ("cutting-planes", wedge()[:2], [1, 1], "bounded polygon"),
        ("cutting-planes", wedge(c=-3), [1, 1], "bounded polygon"),
        ("cutting-planes", wedge(), None, "no objective"),
        ("cutting-planes", wedge(c=10**200), [1, 1], "rescale"),
    ],
)
def test_an_lp_that_does_not_suit_is_refused_with_the_cause(name, rows, c, cause):
    with pytest.raises(InputError, match=cause):
        lesson(name, program(rows, c))
