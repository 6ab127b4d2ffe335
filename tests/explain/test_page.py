import pytest
from playwright.sync_api import sync_playwright

from refimpl import NFA, load, parse_regex
from refimpl.explain import explain
from tests.explain.machines import AWKWARD, N4
from tests.sweeps import by_default

PHONE = {"width": 360, "height": 640}


@pytest.fixture
def browse(needs, tmp_path):
    """Open a page. Any script error, and any request for anything else, fails the test."""
    trouble = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=needs("chromium"))

        def open_page(explanation, **settings):
            (tmp_path / "e.html").write_text(explanation.render("html"), "utf-8")
            page = browser.new_page(**settings)
            page.on("pageerror", lambda error: trouble.append(error))
            page.on("request", lambda request: request.url.endswith("e.html") or trouble.append(request.url))
            page.goto((tmp_path / "e.html").as_uri())
            return page

        yield open_page
    assert not trouble


def states(page, selector):
    return sorted(text.strip() for text in page.locator(f"#machines g.node{selector}").all_text_contents())


def table(page):
    return [row.split() for row in page.locator("#growing tbody tr").all_inner_texts()]


def test_each_cell_has_two_beats_and_the_table_grows(browse):
    page = browse(explain(N4))
    assert (states(page, ".now"), states(page, "[id^=d]:not(.later)")) == (["1", "3", "{1,3}"], ["{1,3}"])
    page.click("#next")
    assert page.inner_text("#sentence") == "Follow the a-arrows out of {1,3}: they lead to {1}."
    assert states(page, ".then") == ["1"] and table(page) == [["→", "{1,3}", "?"]]
    page.click("#next")
    assert "they add {3}" in page.inner_text("#sentence") and table(page) == [["→", "{1,3}", "{1,3}"]]
    for key in ["Right"] * 5 + ["Left"]:
        page.keyboard.press(f"Arrow{key}")
    assert page.inner_text("#formula").startswith("δ′({2}, a) = E(δ(2,a)) = {2,3}")
    assert (states(page, ".now"), states(page, ".then")) == (["2", "{2}"], ["2", "3", "{2,3}"])
    assert states(page, "[id^=d]:not(.later)") == ["{1,3}", "{2,3}", "{2}"]
    for _ in range(30):
        page.keyboard.press("ArrowRight")
    assert page.inner_text("#formula").startswith("F′") and states(page, ".now") == ["1", "{1,2,3}", "{1,3}"]
    assert len(table(page)) == 6 and table(page)[0] == ["→*", "{1,3}", "{1,3}", "{2}"]


def test_a_word_starts_at_its_first_symbol(browse):
    page = browse(explain(N4))
    page.fill("#word", "ax")
    assert "not in the alphabet" in page.inner_text("#caption")
    for word, said in ("bb", "Both reject"), ("baa", "Both accept"):
        page.fill("#word", word)
        assert page.is_disabled("#back") and page.inner_text("#formula").startswith("▸ b")
        for _ in word:
            page.press("#word", "Enter")
        assert said in page.inner_text("#caption")
    page.click("#back")
    assert states(page, ".now") == ["2", "3", "{2,3}"]


def test_a_run_names_its_whole_prefix(browse):
    page = browse(explain(N4))
    page.fill("#word", "baba")
    for prefix in "b", "ba", "bab":
        page.click("#next")
        assert page.inner_text("#sentence").startswith(f"After reading {prefix},")


def test_practice(browse):
    page = browse(explain(N4))
    page.check("#practice")
    assert page.inner_text("#formula") == "q0′ = ?" and not table(page) and not states(page, "[id^=d]:not(.later)")
    page.click("#n0")
    page.click("#check")
    assert "3 is missing" in page.inner_text("#sentence")
    page.click("#n2")
    page.click("#check")
    assert "Right: q0′ = {1,3}" in page.inner_text("#sentence")
    page.click("#next")
    page.click("#n0")
    page.get_by_role("checkbox", name="2", exact=True).press("Space")
    page.click("#check")
    said = page.inner_text("#sentence")
    assert "2 is extra: no arrow on a" in said and "3 is missing: 1 is reached, and has an ε-move to it" in said
    assert table(page) == [["→", "{1,3}", "?"]]
    page.click("#n1")
    page.click("#n2")
    page.click("#check")
    assert "Right" in page.inner_text("#sentence") and table(page) == [["→", "{1,3}", "{1,3}"]]
    page.click("#next")
    assert page.inner_text("#formula") == "δ′({1,3}, b) = ?" and page.locator("[aria-checked=true]").count() == 0
    while page.inner_text("#formula") != "F′ = ?":
        page.click("#next")
    page.get_by_role("checkbox", name="{1,3}", exact=True).click()
    page.click("#check")
    assert page.inner_text("#sentence") == "✗ {1,2,3} is missing: it holds 1 ∈ F."
    page.get_by_role("checkbox", name="{1,2,3}", exact=True).click()
    page.click("#check")
    assert "Right" in page.inner_text("#sentence")


SCREENS = [{"width": 375, "height": 812}, {"width": 1280, "height": 800}]
LESSONS = ["regex:(0|1)*000(0|1)*", "example:sipser-n4", "example:kth-from-end-5", "example:kth-from-end-7"]
# Go through every step, and list what cannot be read there. In Practice, first pick every state and press Check.
FAULTS_OF_EVERY_STEP = """() => {
  const faults = [], all = (selector) => [...document.querySelectorAll(selector)], $ = (id) => document.getElementById(id);
  const within = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const meets = (a, b) => a.left < b.right && a.right > b.left && a.top < b.bottom && a.bottom > b.top;
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  const measure = () => {
    const note = (fault) => faults.push(`${$("position").textContent}: ${fault}`);
    for (const text of all("svg text")) {
      if (parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a < 11.9) note(`small ${text.textContent}`);
    }
    for (const p of all("#caption p:not([hidden])")) {
      if (!within(p.getBoundingClientRect(), screen) || p.scrollWidth > p.clientWidth) note(`${p.id} is cut off`);
    }
    for (const name of all("#caption .name")) if (name.offsetHeight > 30) note(`${name.textContent} is broken`);
    const canBeSeen = (g) => {
      const box = g.getBoundingClientRect(), frame = (g.closest(".scroll") ?? g.parentElement).getBoundingClientRect();
      return box.width && within(box, frame) && within(box, screen) && !meets(box, $("controls").getBoundingClientRect());
    };
    for (const g of all("#nfa g.node:is(.now, .then, [role=checkbox])")) {
      const inRow = all(`#row [data-state=${g.id}]`).filter((twin) => ["now", "then"].every((kind) => twin.classList.contains(kind) === g.classList.contains(kind)));
      if (![g, ...inRow].some(canBeSeen)) note(`${g.textContent.trim()} cannot be seen`);
    }
    if ($("position").textContent.startsWith("Step 1 ") && !all("#dfa g.now").every(canBeSeen)) note("D's start cannot be seen");
    for (const set of all("#caption .unbroken")) {
      const needs = [...set.children].reduce((sum, name) => sum + name.getBoundingClientRect().width, 0);
      if (set.offsetHeight > 30 && needs < set.parentElement.clientWidth - 1) note(`${set.textContent} would fit on a line`);
    }
    for (const text of all("#dfa g.edge:not(.later) text")) {
      if (text.getBBox().width > 14 * text.textContent.length) note(`${text.textContent} is stretched`);
    }
    for (const pane of all("#machines .scroll")) {
      const scrolls = pane.scrollWidth > pane.clientWidth + 2 || pane.scrollHeight > pane.clientHeight + 2;
      if (scrolls && !getComputedStyle(pane.previousElementSibling, "::before").content.includes("scrolls")) note(`${pane.parentElement.id} scrolls unmarked`);
      const frame = pane.getBoundingClientRect(), now = [...pane.querySelectorAll(".now")].map((g) => g.getBoundingClientRect());
      const showsAComplaint = pane.parentElement.id === "nfa" && !$("question").hidden;
      if (now.length && !showsAComplaint && !now.some((box) => meets(box, frame) && meets(box, screen))) note(`${pane.parentElement.id} hides now`);
    }
    if (document.documentElement.scrollWidth > innerWidth) note("the page is too wide");
  };
  measure();
  do {
    $("next").click();
    measure();
    if (!$("check").hidden) {
      for (const g of all("g[role=checkbox]")) g.dispatchEvent(new Event("click"));
      $("check").click();
      measure();
    }
  } while (!$("next").disabled);
  return faults.slice(0, 5);
}"""


def lesson_on(source):
    return explain(parse_regex(source[6:]) if source.startswith("regex:") else load(source), "ab" * ("n4" in source))


@pytest.mark.parametrize("screen", SCREENS, ids=["phone", "laptop"])
@pytest.mark.parametrize("source", by_default(LESSONS, LESSONS[0]))
def test_every_step_can_be_read(browse, source, screen):
    page = browse(lesson_on(source), viewport=screen)
    assert page.evaluate(FAULTS_OF_EVERY_STEP) == []
    page.reload()
    page.check("#practice")
    assert page.evaluate(FAULTS_OF_EVERY_STEP) == []


def test_on_a_phone_states_are_picked_from_the_row_and_each_complaint_has_a_line(browse):
    page = browse(lesson_on("example:kth-from-end-5"), viewport=SCREENS[0])
    assert page.locator("#row .accepting").all_inner_texts() == ["q5"]
    page.check("#practice")
    for name in "q4", "q5":
        page.click(f"#row >> text={name}")
    page.click("#check")

    def named():
        return [line.split(":")[0] for line in page.inner_text("#sentence").split("\n")]

    assert named() == ["✗ q0 is missing", "✗ q4 is extra", "✗ q5 is extra"]
    page.click("#row >> text=q4")
    assert named() == ["✗ q0 is missing", "✗ q5 is extra"]
    for name in "q5", "q0":
        page.click(f"#row >> text={name}")
    assert page.inner_text("#sentence").startswith("Which states")
    page.click("#check")
    assert "Right" in page.inner_text("#sentence")
    page.set_viewport_size(SCREENS[1])
    page.wait_for_selector("#row", state="hidden")


def test_a_pane_stays_where_the_reader_put_it_while_something_lit_is_in_view(browse):
    page = browse(lesson_on("example:kth-from-end-5"), viewport=SCREENS[0])
    page.evaluate("for (let i = 0; i < 50; i++) document.getElementById('next').click()")
    pane = page.locator("#nfa .scroll")
    swiped = pane.evaluate("pane => { pane.scrollLeft = 9999; return pane.scrollLeft }")
    page.click("#next")
    assert pane.evaluate("pane => pane.scrollLeft") == swiped > 50
    page.evaluate("for (let i = 0; i < 51; i++) document.getElementById('back').click()")  # Only q0 is lit there.
    assert pane.evaluate("pane => pane.scrollLeft") < 50


def test_the_keys(browse):
    page = browse(explain(N4), viewport=SCREENS[1])
    page.click("#empty")
    page.press("#word", "End")
    page.keyboard.type("b")
    assert (page.input_value("#word"), page.inner_text("#formula")) == ("b", "▸ b")
    for key in "a", "a", "ArrowLeft", "ArrowLeft", "b":
        page.keyboard.press(key)
    assert page.input_value("#word") == "bbaa"
    page.fill("#word", "")
    page.click("text=4. The accepting states")
    far_below = page.evaluate("scrollY")
    page.keyboard.press("ArrowRight")
    assert page.evaluate("scrollY") == far_below > 800


def test_a_move_from_the_empty_set_is_a_formula(browse):
    page = browse(explain(N4))
    page.evaluate("for (let i = 0; i < 21; i++) document.getElementById('next').click()")
    assert page.inner_text("#formula") == "δ′(∅, a) = ∅"


@pytest.mark.slow
def test_past_the_last_question_practice_goes_back_to_it(browse):
    page = browse(lesson_on("example:kth-from-end-7"))
    page.evaluate("while (!document.getElementById('next').disabled) document.getElementById('next').click()")
    page.check("#practice")
    step, steps = map(int, page.inner_text("#position").split()[1::2])
    assert page.is_visible("#check") and step == steps - 2  # Its answer and F′ follow.


def test_practice_gives_nothing_away(browse):
    page = browse(explain(NFA.from_edges([("p", "a", "q"), ("p", "b", "q")], "p", ["q"])))
    page.check("#practice")
    while page.inner_text("#formula") != "δ′({p}, b) = ?":
        page.click("#next")
    assert page.locator("#dfa g.edge[id]:not(.later) text").all_text_contents() == ["a"]
    while page.inner_text("#formula") != "F′ = ?":
        page.click("#next")
    for name in "{p}", "{q}":
        page.get_by_role("checkbox", name=name).click()
    looks = "g => [Math.round(g.getBBox().width), [...g.querySelectorAll('ellipse')].filter(e => getComputedStyle(e).display != 'none').length]"
    p, q = (page.get_by_role("checkbox", name=name).evaluate(looks) for name in ("{p}", "{q}"))
    assert p == q and p[1] == 1
    page.click("#check")
    assert page.inner_text("#question").startswith("Which states of D accept?")
    page.click("#next")
    assert page.locator(".ring:visible").count() == 1


def test_running_a_word_keeps_the_readers_place(browse):
    page = browse(explain(N4))
    for _ in range(5):
        page.click("#next")
    place = page.inner_text("#position")
    page.click("#empty")
    assert "Both accept" in page.inner_text("#sentence")
    page.fill("#word", "ba")
    page.press("#word", "Enter")
    assert page.inner_text("#sentence").startswith("After reading b,")
    page.fill("#word", "")
    assert page.inner_text("#position") == place


def test_the_diagram_that_is_too_large_is_named():
    ring = explain(NFA.from_edges([(q, "a", 0) for q in range(50)], 0, [0])).render("html")
    assert "the NFA is too large" in ring and "the DFA is too large" not in ring


def test_labels_stay_in_their_states_in_a_wider_font(browse):
    page = browse(explain(parse_regex("(a|b)*abb"), "ab"))
    page.add_style_tag(content="text { font-family: monospace; font-weight: bold }")
    fits = "g => g.querySelector('text').getComputedTextLength() > 0 && g.querySelector('text').getBBox().width <= g.querySelector('ellipse, path, polygon').getBBox().width"
    assert all(page.locator("g.node:has(text)").evaluate_all(f"nodes => nodes.map({fits})"))


def test_on_a_phone_the_current_state_stays_in_view(browse):
    page = browse(explain(load("example:sipser-n2")), viewport=PHONE)
    for _ in range(16):
        page.click("#next")
        box, pane = page.locator("#dfa .now").bounding_box(), page.locator("#dfa .scroll").bounding_box()
        for start, size in ("x", "width"), ("y", "height"):
            assert 0 <= pane[start] <= box[start] + 1
            assert box[start] + box[size] - 1 <= pane[start] + pane[size] <= PHONE[size]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_page_on_a_phone_without_javascript(browse):
    page = browse(explain(N4, "baa", full=True), java_script_enabled=False, viewport=PHONE)
    assert not page.is_visible("#next") and page.locator("#machines g.node:visible").count() == 3 + 6
    assert "6 of 8 subsets" in page.inner_text("body")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_page_keeps_names_as_text(browse):
    page = browse(explain(AWKWARD, ["<b>"]))
    page.fill("#word", "<b>")
    page.click("#next")
    assert "Both accept" in page.inner_text("#caption")
    assert page.locator("img, b").count() == 0 and "<img src=x" in page.inner_text("body")
