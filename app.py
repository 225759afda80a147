"""The dashboard's entry point: `streamlit run app.py`."""

from pathlib import Path

from ocsg.ui.router import route

route(Path(__file__).parent)
