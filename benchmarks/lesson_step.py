"""How long a step of the Learn page takes to redraw in Chromium, and whether anything moves.

Run: python -m benchmarks.lesson_step [--rounds N]
"""

import argparse
from statistics import median

from playwright.sync_api import Page

from ocsg import generate
from ocsg.files.json.instance import instance_to_json
from ocsg.ui.learn.course import LESSONS
from tests.support.browser import (
    chromium,
    dashboard,
    new_visitor,
    switch_to,
    upload_problem,
    visit,
)
from tests.support.lesson import open_lesson, walk

TARGET_MS = 300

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


def _row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |")


def _timings(times: list[float]) -> list[str]:
    return [f"{median(times):.0f}", f"{max(times):.0f}", f"{max(times) / TARGET_MS:.2f}"]


def _measure(page: Page, example: str, rounds: int) -> None:
    for name, lesson in LESSONS.items():
        if name == "practice":  # It has no steps until they are answered.
            continue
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
        page.keyboard.press("ArrowLeft")  # Both lessons end on a step in depth.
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
