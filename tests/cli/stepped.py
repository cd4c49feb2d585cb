"""The two-sex model with coefficients that jump, solved without a grid.

Mating is bilinear, and the males of the history are stationary. So until the newborn are fathers,
the mating rate is a step function of the mother's age alone. Each cohort is then solved by Gauss
collocation, between the times at which it meets a jump or the delayed image of one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

G, LIMIT, K, BETA = 0.75, 48, 4e-5, 0.5
NODES, WEIGHTS = legendre.leggauss(6)
# From values at the nodes to their integrals from -1 to each node.
RUNNING = legendre.legval(NODES, legendre.legint(np.eye(6), lbnd=-1)).T @ np.linalg.inv(
    legendre.legvander(NODES, 5)
)


def integral(function, low, high, breaks):
    edges = np.unique(np.clip([low, high, *breaks], low, high))
    return sum(
        (end - start)
        / 2
        * (WEIGHTS @ [function(x) for x in start + (end - start) * (NODES + 1) / 2])
        for start, end in zip(edges, edges[1:])
    )


@dataclass
class Stepped:
    fathers: tuple = (18, 36)
    mothers: tuple = (15, 33)
    halved_from: float = 99  # the mother's age from which k is halved
    pregnant: float = 0  # the share of mothers whom the history leaves out
    hazard_step: float = 1  # the age at which the hazard falls

    def scenario(self):
        (a0, a1), (b0, b1) = self.fathers, self.mothers
        return f"""
[model]
gestation = {G}
max_age = {LIMIT}
[mortality]
male = 0.01 + 0.02*(a < {self.hazard_step})
female = 0.01 + 0.02*(b <= {self.hazard_step})
[mating]
k = {K} * (a >= {a0} && a <= {a1}) * (b > {b0} && b < {b1}) * (b <= {self.halved_from} ? 1 : 0.5)
beta_male = {BETA}
beta_female = {BETA}
[history]
male = 200 * survival_male(a)
female = 200 * survival_female(b) * (1 - {self.pregnant} * (b > {b0} && b <= {b1}))
"""

    def __post_init__(self):
        self.jumps = np.array([*self.mothers, self.halved_from])
        self.peak = 2 * K * 200 * integral(self.survival, *self.fathers, [self.hazard_step])

    def hazard(self, age):
        return 0.01 + 0.02 * (age < self.hazard_step)

    def survival(self, age):
        return np.exp(-0.01 * age - 0.02 * np.minimum(age, self.hazard_step))

    def is_mother(self, age):
        return self.mothers[0] <= age < self.mothers[1]

    def rate(self, age):
        return self.peak * self.is_mother(age) * (1 if age < self.halved_from else 0.5)

    def women(self, age, time):
        """N divided by the survival from birth, for a cohort of the history."""
        start = age - max(time, 0)
        size = 200 * (1 - self.pregnant * self.is_mother(start))
        if time <= 0:
            return size
        edges = np.unique(np.round([0, G, time % G, *((self.jumps - start) % G)], 12))
        pieces = list(zip(edges, np.diff(edges) / 2))
        earlier = [
            self.rate(past) * self.women(past, 0) for past in (start - G + s + h for s, h in pieces)
        ]
        for strip in np.arange(0, time + G, G):
            for i, (since, half) in enumerate(pieces):
                if strip + since > time - 1e-9:
                    return size
                rate = self.rate(start + strip + since + half)
                factor = np.exp(rate * half * (NODES + 1))
                returning = half * factor * earlier[i]
                earlier[i] = rate * (size + RUNNING @ returning) / factor
                size = (size + WEIGHTS @ returning) / np.exp(2 * rate * half)
        raise AssertionError("the last strip passes the time")

    def births(self, time):
        then = time - G
        bends = np.add.outer(self.jumps, G * np.arange(-3, 5)).ravel()
        return BETA * integral(
            lambda b: self.rate(b) * self.women(b, then) * self.survival(b + G),
            *self.mothers,
            [*bends, *(bends + then), self.hazard_step - G],
        )

    def census(self, step, time):
        """Males and nonpregnant females."""
        age = step * np.arange(round(LIMIT / step) + 1)
        born = [self.births(time - x) for x in age[age < time]]
        older = age[age >= time]
        sizes = [born + [200] * len(older), born + [self.women(x, time) for x in older]]
        return np.array(sizes) * self.survival(age)
