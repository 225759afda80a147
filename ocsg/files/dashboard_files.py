"""Where app.py, the pages and the theme are."""

from pathlib import Path


def dashboard_root() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "dashboard" if (package / "dashboard" / "app.py").exists() else package.parent
