"""The names of the sheets in the workbooks that we write."""

AGENTS, TASKS, COMMUNICATION, ABOUT = "Agents", "Tasks", "Communication", "About"
PLAN_SHEETS = ("Summary", "Plan", "Coalitions", "Left over")
READING_NOTE = "Reading note"  # Labels a row of the About sheet.
