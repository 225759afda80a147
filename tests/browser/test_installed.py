import os
import subprocess
import sys
import zipfile

from playwright.sync_api import expect

from tests.support.browser import ROOT, dashboard, switch_to


def test_the_wheel_holds_the_whole_dashboard(page, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory"]
    subprocess.run([*build, tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    environment = os.environ | {"PYTHONPATH": str(site)}
    where = [sys.executable, "-c", "import ocsg; print(ocsg.__file__)"]
    assert str(site) in subprocess.check_output(where, cwd=tmp_path, env=environment, text=True)
    listing = [sys.executable, "-m", "ocsg", "benchmark", "--list", "--only", "shortage-12x8x2"]
    assert "1,609" in subprocess.check_output(listing, cwd=tmp_path, env=environment, text=True)
    with dashboard(cwd=tmp_path, env=environment) as installed:
        page.goto(installed.url)
        expect(page.get_by_role("heading", level=1)).to_contain_text("Disaster relief")
        expect(page.locator(".ocsg-chart .main-svg").first).to_be_visible()
        expect(page.get_by_test_id("stBaseButton-primary")).to_have_css(
            "background-color", "rgb(22, 103, 177)"
        )
        switch_to(page, "Problem")
        page.get_by_role("tab", name="Examples").click()
        expect(page.get_by_text("Four neighbours", exact=True)).to_be_visible()
