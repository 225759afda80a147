"""The names of the sheets in the workbooks that we write."""

AGENTS, TASKS, COMMUNICATION, ABOUT = "Agents", "Tasks", "Communication", "About"
PLAN_SHEETS = ("Summary", "Plan", "Coalitions", "Left over")
# These label rows of the About sheet. A resource's name follows the last.
READING_NOTE, CURRENCY, UNIT_OF = "Reading note", "Currency", "Unit of "
