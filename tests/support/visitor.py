"""A visitor that speaks Streamlit's protocol without drawing anything.

Thirty real browsers on the server's machine would measure the browsers.
"""

import asyncio
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

_PATIENCE_SECONDS = 60


@dataclass
class Visitor:
    socket: Any
    waits: list[tuple[str, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    elements: dict[tuple[int, ...], Any] = field(default_factory=dict)
    pages: dict[str, str] = field(default_factory=dict)
    page: str = ""
    query: str = ""
    polls: dict[str, float] = field(default_factory=dict)

    async def request(
        self, kind: str, widgets: dict[str, dict[str, Any]] | None = None, fragment: str = ""
    ) -> None:
        """Ask for a page or a fragment, and time it until its last element has arrived."""
        message = BackMsg()
        state = message.rerun_script
        state.page_script_hash, state.query_string = self.page, self.query
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        for label, value in (widgets or {}).items():
            state.widget_states.widgets.add(id=self.widget(label).id, **value)
        began = time.perf_counter()
        await self.socket.send(message.SerializeToString())
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while not self._take(ForwardMsg.FromString(await self.socket.recv())):
                pass
        self.waits.append((kind, time.perf_counter() - began))

    async def switch_to(self, title: str) -> None:
        self.page = self.pages[title]
        await self.request("page switch")

    async def watch(self, until: str) -> None:
        """Poll as a browser would, until that text shows."""
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while until not in self.text:
                fragment = min(self.polls, key=self.polls.__getitem__)
                await asyncio.sleep(max(0.0, self.polls[fragment] - self.waits[-1][1]))
                await self.request("live redraw", fragment=fragment)

    @property
    def text(self) -> str:
        return "\n".join(part.body for part in self._parts() if hasattr(part, "body"))

    def widget(self, label: str) -> Any:
        return next(part for part in self._parts() if getattr(part, "label", None) == label)

    def _parts(self) -> Iterator[Any]:
        return (getattr(element, element.WhichOneof("type")) for element in self.elements.values())

    def _take(self, message: ForwardMsg) -> bool:
        match message.WhichOneof("type"):
            case "navigation":  # Sent by whole runs only, before their first element.
                self.elements, self.polls = {}, {}
                self.pages = {p.page_name: p.page_script_hash for p in message.navigation.app_pages}
            case "page_info_changed":
                self.query = message.page_info_changed.query_string
            case "auto_rerun":
                self.polls[message.auto_rerun.fragment_id] = message.auto_rerun.interval
            case "delta" if message.delta.HasField("new_element"):
                element = message.delta.new_element
                self.elements[tuple(message.metadata.delta_path)] = element
                if element.HasField("exception") or element.alert.format == element.alert.ERROR:
                    self.errors.append(str(element))
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False


@asynccontextmanager
async def arriving(port: int, browser: str = "", query: str = "") -> AsyncIterator[Visitor]:
    """A visitor who has opened the home page. It runs no script, so a link needs a `browser`."""
    async with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream",
        subprotocols=["streamlit"],
        additional_headers={"Cookie": f"ocsg_browser={browser}"} if browser else {},
        max_size=None,
        proxy=None,
    ) as socket:
        visitor = Visitor(socket, query=query)
        await visitor.request("first page")
        yield visitor
