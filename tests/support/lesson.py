"""Stepping through the Learn page."""

from typing import Any

from playwright.sync_api import Page, expect

from ocsg.ui.learn.course import LESSONS
from tests.support.browser import settle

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
