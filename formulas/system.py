"""The system that a scheme runs on, whichever parameters described it."""

from typing import NamedTuple

from .algebra.interface import Algebra, Value


class Network(NamedTuple):
    """The paper's network: a user for each r of Λ cache nodes, and each packet on t nodes."""

    Lambda: Value
    r: Value
    t: Value

    def gain_per_antenna(self, A: Algebra) -> Value:
        """No array on this placement has g above L times this.

        Order the nodes at random. Of a symbol's cells (T, D), each has all of T before all of D
        with probability 1/C(t + r, r). Among the cells that do, the row whose T ends first has no
        star in any of their columns, so by C4 there are at most L of them.
        """
        return A.binomial(self.t + self.r, self.r)


class System(NamedTuple):
    """K users and a transmitter with L antennas. The values are those of any algebra."""

    K: Value
    t_users: Value
    """How many users can read each packet. It is K·M/N, and the t of Table I."""
    L: Value
    network: Network | None = None
    """The network that gave K and ``t_users``, if one did."""
    shared: bool = False
    """Whether the users read shared cache nodes. A baseline needs a cache for each user instead."""
    groups: Value = 1
    """The number of equal groups of users that are served in turn."""
    node_share: Value | None = None
    """The share of the library in a cache node, on a network that is not the paper's."""
    by_family: bool = False
    """Whether a scheme's own parameters describe it, so that t or r may mean anything."""

    @property
    def placement(self) -> Network | None:
        """The network, if its nodes are what holds the packets."""
        return self.network if self.shared else None

    def memory_ratio(self, A: Algebra) -> Value:
        return A.div(self.t_users, self.K)

    def node_memory_ratio(self, A: Algebra) -> Value:
        if self.node_share is not None:
            return self.node_share
        return A.div(self.network.t, self.network.Lambda) if self.network else self.memory_ratio(A)

    def bound(self, A: Algebra) -> Value:
        """Lemma 2's bound on g, which holds for any uncoded placement."""
        return A.min(self.t_users + self.L, self.K)

    def placement_bound(self, A: Algebra) -> Value | None:
        """A bound on g for any delivery on the paper's placement, if that is what is used."""
        if self.placement is None:
            return None
        return A.min(self.bound(A), self.L * self.placement.gain_per_antenna(A))
