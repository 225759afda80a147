"""Learn: the algorithm as six lessons to step through."""

from ocsg.ui.learn.view import show_lessons
from ocsg.ui.router import routed_workspace
from ocsg.ui.worksheets import worksheet_download

show_lessons(routed_workspace())
worksheet_download()
