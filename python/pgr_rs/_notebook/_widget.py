"""The widget's Python side. It holds all the state; the script only draws it and asks for more."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import anywidget
import numpy as np
import traitlets

from .._drawing.layout import Flags
from .._game.stepping import Game
from .._reports.markup import resource
from .._support import checks
from .._support.arrays import Group
from .._support.mistakes import is_deliberate
from . import _scene

if TYPE_CHECKING:
    import xarray as xr

_SCRIPTS = ("_drawing/network_view.js", "_notebook/curves.js", "_notebook/widget.js")


class Explorer(anywidget.AnyWidget):
    """The widget that `explore` gives. Show it as the last line of a cell."""

    _esm = "\n".join(map(resource, _SCRIPTS))
    _css = resource("_notebook/widget.css")
    _scene_data = traitlets.Dict().tag(sync=True)
    _frame_data = traitlets.Dict().tag(sync=True)

    def __init__(self, game: Game) -> None:
        super().__init__()
        # JupyterLab delivers a widget's messages on a thread of their own, while cells run.
        self._turn = threading.RLock()
        self._game, self._moments = game, list[_scene.Moment]()
        self._recruits = set(itertools.compress(game.network.labels, game.cooperators))
        self._drawn: tuple[object, object] | None = None
        self._serials = itertools.count()
        self.refresh()
        self.on_msg(self._answer)

    @property
    def game(self) -> Game:
        """The `Game` that is shown. After you change it, call `refresh`."""
        return self._game

    @property
    def b(self) -> float:
        """The reward. Assign another to move the slider."""
        return self._game.b

    @b.setter
    def b(self, value: float) -> None:
        with self._changing():
            self._game.b = value

    @property
    def recruits(self) -> frozenset[Hashable]:
        """The labels of the nodes that were recruited, whether or not they still cooperate."""
        with self._turn:
            return frozenset(itertools.compress(self._game.network.labels, self._recruited()))

    @property
    def history(self) -> xr.Dataset:
        """``cooperation``, ``success`` and ``b`` by round, up to the round that is shown."""
        import xarray as xr

        with self._turn:
            columns = zip(_scene.Moment._fields, zip(*self._moments, strict=True), strict=True)
        return xr.Dataset({name: ("round", np.array(values)) for name, values in columns})

    def recruit(self, nodes: Group) -> None:
        """Make these nodes cooperate: a set of labels, or one boolean a node."""
        with self._changing():
            self._assign(self._game.network._group("nodes", nodes), cooperate=True)

    def step(self, rounds: int = 1) -> None:
        """Play so many rounds, and show the next."""
        rounds = checks.integer("rounds", rounds, low=1)
        with self._changing():
            for _ in range(rounds):
                self._record()
                self._game.update()

    def restart(self) -> None:
        """Begin a new `game` from the recruits, with the same seed, reward and rules."""
        with self._changing():
            old, start = self._game, self._recruited()
            self._game = Game(
                old.network, b=old.b, cooperators=start, rules=old.rules, seed=old.seed
            )
            self._moments = []

    def refresh(self) -> None:
        """Show the `game` as it is now."""
        with self._turn:
            self._show()

    def __repr__(self) -> str:
        return f"<Widget of {self._game!r}>"

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._turn:
            try:
                yield
            finally:  # also after Ctrl-C in a long step
                self._show()

    def _recruited(self) -> Flags:
        """Kept by label, since the caller may give the game other nodes or new refusers."""
        labels = self._game.network.labels
        chosen: Flags = np.fromiter(map(self._recruits.__contains__, labels), bool, len(labels))
        return chosen & ~_scene.roles(self._game)["refuser"]

    def _assign(self, nodes: Flags, *, cooperate: bool) -> None:
        self._game.cooperators = np.where(nodes, cooperate, self._game.cooperators)
        labels = set(itertools.compress(self._game.network.labels, nodes))
        self._recruits = self._recruits | labels if cooperate else self._recruits - labels

    def _record(self) -> None:
        game = self._game
        moment = _scene.Moment(
            game.round, float(game.cooperators.mean()), game.play().success, game.b
        )
        if self._moments and self._moments[-1].round == game.round:
            self._moments.pop()
        self._moments.append(moment)

    def _show(self, note: str = "") -> None:
        game = self._game
        self._record()
        with self.hold_sync():
            if self._drawn != (game.network, game.rules):
                self._scene_data, self._drawn = _scene.scene(game), (game.network, game.rules)
            frame = _scene.frame(game, self._recruited(), self._moments)
            # The script waits for an answer, and a frame equal to the last would not be sent.
            self._frame_data = {**frame, "note": note, "serial": next(self._serials)}

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        """Does what the script asks. A mistake is shown in the widget, where its reader is."""
        with self._turn:
            try:
                match request:
                    case {"do": "step"}:
                        self.step()
                    case {"do": "restart"}:
                        self.restart()
                    case {"do": "reward", "b": b}:
                        self.b = b
                    case {"do": "toggle", "node": node}:
                        self._toggle(self._game.network._node("node", node))
            except (TypeError, ValueError) as error:
                if not is_deliberate(error):
                    raise
                self._show(str(error))

    def _toggle(self, node: int) -> None:
        game = self._game
        if _scene.roles(game)["refuser"][node]:
            return self._show(f"{_scene.name_of(game, node)} is a refuser, and never cooperates.")
        self._assign(np.arange(game.network.n_nodes) == node, cooperate=not game.cooperators[node])
        self._show()
