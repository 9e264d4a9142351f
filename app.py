"""The dashboard: `streamlit run app.py`, or `slscc app`."""

from slscc_ui.shell.navigation import navigate

navigate().run()
