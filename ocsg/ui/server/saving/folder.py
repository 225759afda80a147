"""Where workspaces are saved."""

import os
from pathlib import Path

from platformdirs import user_data_path

FOLDER_VARIABLE = "OCSG_DATA_DIR"
MEMORY_ONLY_VARIABLE = "OCSG_MEMORY_ONLY"


def usual_folder() -> Path | None:
    """None for memory only. Variables serve plain `streamlit run`, which takes no flag of ours."""
    if os.environ.get(MEMORY_ONLY_VARIABLE, "").lower() not in ("", "0", "false", "no"):
        return None
    return Path(os.environ.get(FOLDER_VARIABLE) or user_data_path("ocsg", appauthor=False))


def make_private(file: Path) -> None:
    """Make the file and its folder if they are missing, and close them to other users.

    A folder that holds anything else is the user's own, and keeps its permissions.
    """
    folder = file.parent
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not file.exists():
        file.touch(mode=0o600)
    contents = list(folder.iterdir())
    ours = [path for path in contents if path.name.startswith(file.name)]
    for path in [*ours, folder] if ours == contents else ours:
        if (mode := path.stat().st_mode) & 0o077:
            path.chmod(mode & 0o700)
