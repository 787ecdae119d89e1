"""Steps that suppose that every optimum keeps a vertex, and refute that."""

from .._input.arrays import NONE
from .state import Arguments, State, require


class Supposition:
    """What follows if every optimum keeps `u`: the sets S and Z of docs/internals/proof.md.

    Z is never listed, since a vertex of S may be a hub.
    """

    def __init__(self, state: State, u: int) -> None:
        self.state = state
        self.kept: set[int] = set()
        self.room: dict[int, int] = {}
        self.full_rows: list[set[int]] = []
        self.open_rows: dict[int, set[int]] = {}
        """The rows of the vertices of S without room, and of those with some."""
        self._keep(u)

    def is_deleted(self, v: int) -> bool:
        if v in self.kept:
            return False
        for row in self.full_rows:
            if v in row:
                return True
        seen = 0
        for row in self.open_rows.values():
            seen += v in row
        return seen > 0 and seen > self.state.capacity[v]

    def is_undecided(self, v: int) -> bool:
        return v not in self.kept and not self.is_deleted(v)

    def infer(self, arguments: Arguments) -> bool:
        """Checks one triple, and returns whether it is a contradiction."""
        s, v, w = arguments.vertex(), arguments.number(), arguments.vertex()
        require(s in self.kept, "s is not in S")
        require(w not in self.kept, "w is already in S")
        if v == w:
            require(self.can_swap(s, v), "the swap has an obstacle")
            if self.is_deleted(v):
                return True
        else:
            require(self.is_undecided(w), "w is not undecided")
            if v == NONE:
                require(self.is_needed(s, w), "too few neighbours need w")
            else:
                require(self.is_deleted(arguments.live(v)), "v is not in Z")
                require(self.can_swap(s, v, without=w), "v has an obstacle other than w")
        self._keep(w)
        return False

    def _keep(self, w: int) -> None:
        row = self.open_rows[w] = self.state.neighbors[w]
        seen = row & self.kept
        for s in seen:
            self.room[s] -= 1
        self.room[w] = self.state.capacity[w] - len(seen)
        self.kept.add(w)
        self.full_rows += [self.open_rows.pop(s) for s in (*seen, w) if self.room[s] == 0]

    def is_needed(self, s: int, w: int) -> bool:
        """Whether more undecided neighbours of `s` need `w` than `s` has room for."""
        needy = 0
        for v in self.state.neighbors[s]:
            needy += v != w and self.is_undecided(v) and self.can_swap(s, v, without=w)
            if needy > self.room[s]:
                return True
        return False

    def can_swap(self, s: int, v: int, without: int | None = None) -> bool:
        """Whether nothing stops `v` from replacing `s`, given that `without` is deleted."""
        around, beside_s = self.state.neighbors[v], self.state.neighbors[s]
        spare = self.state.capacity[v] - len(around & self.kept & beside_s)
        for y in self.state.outside(v, beside_s):
            if y != s and y != without and not self.is_deleted(y):
                spare -= 1
                if spare < 0 or self._is_blocker(y, v):
                    return False
        if 0 <= spare < self.room[s]:
            for y in filter(beside_s.__contains__, around):
                spare -= y != without and self.is_undecided(y)
                if spare < 0:
                    break
        return spare >= 0

    def _is_blocker(self, y: int, v: int) -> bool:
        spare = self.state.capacity[y]
        for x in self.state.neighbors[y]:
            if spare == 0:
                break
            spare -= x != v and not self.is_deleted(x)
        return spare == 0


def probing(state: State, arguments: Arguments) -> None:
    refute(Supposition, state, arguments)


def refute(suppose: type[Supposition], state: State, arguments: Arguments) -> None:
    u = arguments.vertex()
    supposition = suppose(state, u)
    while True:
        require(arguments.left, "there is no contradiction")
        if supposition.infer(arguments):
            break
    state.delete([u])


def diamond(state: State, arguments: Arguments) -> None:
    u = arguments.vertex()
    supposition = Supposition(state, u)
    while arguments.left > 2:
        require(not supposition.infer(arguments), "a triple is already a contradiction")
    pair = v, w = arguments.vertices(2)
    require(all(map(supposition.is_deleted, pair)), "the pair is not in Z")
    require(w not in state.neighbors[v], "the pair is adjacent")
    around = {y for x in pair for y in state.neighbors[x] if not supposition.is_deleted(y)}
    require(around <= supposition.kept, "the pair has an undecided neighbour")
    require(len(around) <= 2, "the pair has more than two neighbours in S")
    state.delete([u])
