"""Functions of sex and age, given at nodes or by groups, as a prior file gives them."""

import numpy as np
from scipy.interpolate import CubicSpline

import populations
from populations import GROUP_AGES, Array

AGES = np.arange(111.0)
CEILING = 2.0  # IM_HAZARD_CEILING

# The age whose rate equals the group's: below the middle where deaths crowd the lower end.
NODES = np.r_[0, 2.2, GROUP_AGES[2:-2] + 2, 86.8, 91.65]


def stretched(age: Array) -> Array:
    return np.asarray(np.log1p(age) + age / 12)


def logits_of_rates(mx: Array) -> Array:
    """At the nodes, the males' and then the females'."""
    hazard = np.minimum(mx, 0.9)
    for sex, m0 in enumerate(mx[:, 0]):
        hazard[sex, 0] = -np.log1p(-m0 / (1 + (1 - populations.infant_ax(m0, sex)) * m0))
    return np.asarray(np.log(hazard / (CEILING - hazard)).ravel())


def by_single_age(ages: Array, of_hazard: bool) -> Array:
    """What each node or group adds to the unknowns, as in im_patterns_by_single_age."""
    spread = 1.0 * (np.searchsorted(ages, AGES, "right") - 1 == np.arange(len(ages))[:, None])
    if of_hazard:
        nodes, axis = stretched(ages[1:]), stretched(AGES[1:])
        spline = CubicSpline(nodes, np.eye(len(nodes)), bc_type="natural")
        inside = axis.clip(nodes[0], nodes[-1])
        spread[0, 1:] = 0
        spread[1:, 1:] = (spline(inside) + spline(inside, 1) * (axis - inside)[:, None]).T
    return np.kron(np.eye(2), spread)


def matern(axis: Array) -> Array:
    """The correlation of order 3/2 between points, for a range of 1."""
    distance = np.sqrt(3) * np.abs(axis[:, None] - axis)
    return np.asarray((1 + distance) * np.exp(-distance))


def smoother_matern(axis: Array) -> Array:
    """That of order 5/2."""
    distance = np.sqrt(5) * np.abs(axis[:, None] - axis)
    return np.asarray((1 + distance + distance**2 / 3) * np.exp(-distance))


def both_sexes(size: Array, correlation: Array | float, between_sexes: float) -> Array:
    """A covariance over sex and age."""
    sexes = np.array([[1, between_sexes], [between_sexes, 1]])
    return np.kron(sexes, np.outer(size, size) * correlation)


def principal_patterns(covariance: Array, most: int | None = None) -> Array:
    """Rows whose outer products add up to the covariance, the largest first."""
    variance, direction = np.linalg.eigh(covariance)
    kept = variance[::-1] > 1e-7 * variance[-1]
    patterns = (direction * np.sqrt(variance.clip(0))).T[::-1][kept][:most]
    return with_plain_signs(patterns)


def with_plain_signs(patterns: Array) -> Array:
    """An eigenvector's sign is arbitrary. This makes it the same on every machine."""
    lean = patterns @ np.exp(-np.linspace(0, 3, patterns.shape[1]))
    return np.asarray(patterns * np.where(lean < 0, -1, 1)[:, None])
