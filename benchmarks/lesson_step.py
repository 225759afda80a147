"""How long a step of the Learn page takes to redraw in Chromium, and whether anything moves.

Run: python -m benchmarks.lesson_step [--rounds N]
"""

import argparse
from statistics import median
from typing import Any

from playwright.sync_api import Page, expect

from benchmarks.browser import (
    chromium,
    dashboard,
    new_visitor,
    settle,
    switch_to,
    upload_problem,
    visit,
)
from ocsg import generate
from ocsg.files.json.instance import instance_to_json
from ocsg.ui.learn.course import LESSONS

TARGET_MS = 300

# Times each Next from the click to the frame after the one that paints it.
_WALK = """async deck => {
  const part = id => deck.querySelector('#' + id);
  const frame = () => new Promise(requestAnimationFrame);
  const boxes = elements => JSON.stringify([...elements].map(e => e.getBoundingClientRect()));
  const times = [], frames = new Set(), pictures = new Set(), clipped = [];
  part('reset').click();
  for (let step = 1; ; step++) {
    frames.add(boxes(deck.querySelectorAll(':scope > *, footer > *')));
    pictures.add(boxes(deck.querySelectorAll('#picture :is(td, .code li)')));
    const texts = [part('text').parentElement, part('aside')];
    const picture = part('picture').getBoundingClientRect();
    const stage = part('stage').getBoundingClientRect();
    if (texts.some(text => text.scrollHeight > text.clientHeight + 1)
        || picture.height > stage.height + 1 || picture.width > stage.width + 1
        || part('next').getBoundingClientRect().bottom > innerHeight) clipped.push(step);
    if (step === Number(part('slider').max)) break;
    const began = performance.now();
    part('next').click();
    await frame();
    await frame();
    times.push(performance.now() - began);
  }
  return {times, clipped, frames: frames.size, pictures: pictures.size};
}"""

# Times an input that the server must answer, until the picture has changed and is painted.
_CHANGE = """async (input, value) => {
  const picture = input.getRootNode().querySelector('#picture');
  const changed = new Promise(done => new MutationObserver((_, watcher) => {
    watcher.disconnect();
    done();
  }).observe(picture, {subtree: true, characterData: true, childList: true}));
  const began = performance.now();
  input.value = value;
  input.dispatchEvent(new Event('input', {bubbles: true}));
  const late = new Promise((_, fail) => setTimeout(fail, 20000, 'The picture did not change.'));
  await Promise.race([changed, late]);
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return performance.now() - began;
}"""


def open_lesson(page: Page, lesson: str) -> None:
    """Returns once its slow results are there too."""
    tab = page.get_by_role("navigation", name="Lessons").get_by_role(
        "button", name=LESSONS[lesson].title
    )
    tab.click()
    expect(tab).to_have_attribute("aria-pressed", "true")
    settle(page)
    expect(page.get_by_test_id("stProgress")).to_have_count(0)
    settle(page)


def walk(page: Page) -> dict[str, Any]:
    """Every step of the open lesson: `times` in ms, the `clipped` steps, and in how many different
    places the page's `frames` and the `pictures`' cells were seen."""
    return page.locator(".deck").evaluate(_WALK)


def _row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |")


def _timings(times: list[float]) -> list[str]:
    return [f"{median(times):.0f}", f"{max(times):.0f}", f"{max(times) / TARGET_MS:.2f}"]


def _measure(page: Page, example: str, rounds: int) -> None:
    for name, lesson in LESSONS.items():
        open_lesson(page, name)
        walks = [walk(page) for _ in range(rounds)]
        times = [time for each in walks for time in each["times"]]
        moved = "no" if all(each["frames"] == 1 for each in walks) else "YES"
        clipped = len(walks[0]["clipped"])
        _row(example, f"Next, in {lesson.title}", len(times), *_timings(times), moved, clipped)
    changes = {
        "Type in a cell": ("problem", "[data-tensor]", (1, 2)),
        "Drag F": ("generation", "[data-field=f]", (0.1, 1.5)),
    }
    for action, (name, selector, pair) in changes.items():
        open_lesson(page, name)
        page.keyboard.press("End")
        values = pair * 3 * rounds  # Far enough apart that the picture must change.
        times = [page.locator(selector).first.evaluate(_CHANGE, value) for value in values]
        _row(example, f"{action} (asks the server)", len(times), *_timings(times), "", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    head = ["Example", "Action", "Count", "Median ms", "Worst ms", f"Worst / {TARGET_MS} ms"]
    head += ["Layout moved", "Steps clipped at 1280x720"]
    _row(*head)
    _row(*["---"] * len(head))
    with dashboard() as server, chromium() as browser:
        page = new_visitor(browser)
        visit(page, f"{server.url}/learn")
        _measure(page, "Tiny", rounds)
        upload_problem(page, instance_to_json(generate(8, 8, 2)))
        switch_to(page, "Learn")
        page.get_by_label("Example").select_option("own")
        _measure(page, "Largest drawn: 8 x 8 x 2", rounds)


if __name__ == "__main__":
    main()
