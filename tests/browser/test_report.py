from ocsg import write
from tests.support.browser import new_visitor
from tests.support.files import filled_in_order
from tests.support.instances import awkward_instance


def test_the_report_opens_offline_and_shows_names_as_they_are(browser, tmp_path):
    instance, path = awkward_instance(), tmp_path / "report.html"
    write(filled_in_order(instance), path)
    page = new_visitor(browser, offline=True)
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    # A request that the page's own policy blocks shows only here.
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.goto(path.as_uri())
    page.wait_for_selector("body.drawn")

    assert page.title() == page.inner_text("h1") == instance.name
    assert page.inner_text(".description") == instance.description
    names = {*instance.agents, *instance.tasks, *instance.resources}
    assert names <= set(page.locator("td").all_text_contents())
    labels = page.locator(".chart text").all_text_contents()
    # A chart may cut a long name short.
    assert all(any(label.startswith(name[:17]) for label in labels) for name in names)
    assert page.locator("main :is(b, i, br, img), main a:not([download])").count() == 0
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert faults == []
    page.context.close()
