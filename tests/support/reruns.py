"""Follows Streamlit's WebSocket. Just after an input the page still looks finished, and only the
messages tell that a run of the script is on its way."""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Reruns:
    """`asked` counts the runs that inputs have asked for; `done` says that the last has ended."""

    def __init__(self, page):
        self.asked = 0
        self._awaited = None
        page.on("websocket", self._follow)

    @property
    def done(self):
        return self._awaited is None

    def _follow(self, socket):
        self._awaited = None
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.asked += 1
            self._awaited = "start"

    def _received(self, frame):
        if self.done:
            return
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._awaited = "end"
        elif message.HasField("script_finished") and self._awaited == "end":
            cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self._awaited = "end" if cut_short else None
