"""A model life table: a bent curve through the logits of life tables, the principal components of
what the curve leaves, and a regression of their coefficients on the covariates."""

from dataclasses import dataclass

import numpy as np

from learning.regression import Covariates, Regression, Sample, describe_covariates, regress
from learning.schedules import NODES, principal_patterns
from populations import Array

PATTERNS = 8
MOST_PERSISTENCE = 0.95


@dataclass(frozen=True)
class ModelTable:
    covariates: Covariates
    ages: Array
    centre: Array
    bend: Array
    trend: Array
    pattern: Array  # the first is the slope by level
    coefficients: Regression
    persistence: Array  # of the independent combinations that Cholesky's factor gives
    log_spread: Array  # of the coefficients about their regression: a constant, then the slopes
    leftover: Array  # the covariance of the logits that the patterns do not reach

    @property
    def covariance(self) -> Array:
        """Of the logits, given the covariates."""
        return self.pattern.T @ self.coefficients.covariance @ self.pattern


def persistence_of(standard: Array, sample: Sample) -> Array:
    """Over ten years."""
    index = np.array(sample.successive())
    weight, one, later = sample.weight[index], standard[index], standard[index + 1]
    correlation = weight @ (one * later) / np.sqrt((weight @ one**2) * (weight @ later**2))
    years = np.average(sample.years_to_next(), weights=weight)
    return np.asarray((correlation.clip(0) ** (10 / years)).clip(0, MOST_PERSISTENCE))


def log_spread_of(standard: Array, covariates: Covariates, sample: Sample) -> Array:
    """A regression for the log of the residuals' size. The level weighs as much as all the other
    coefficients together."""
    variance = (standard[:, 0] ** 2 + np.mean(standard[:, 1:] ** 2, axis=1)) / 2
    found = regress(covariates, np.log(variance)[:, None] / 2, sample)[0]
    left = variance / np.exp(2 * found.predict(covariates.offsets(sample).mean(axis=1))[:, 0])
    found.coefficient[0, 0] += np.log(sample.weight @ left) / 2
    return np.asarray(found.coefficient[0])


def trend_of(logits: Array, sample: Sample) -> Array:
    index = np.array(sample.successive())
    weight = sample.weight[index]
    return np.asarray(
        weight @ (logits[index + 1] - logits[index]) / (weight @ sample.years_to_next())
    )


def learn_table(sample: Sample) -> ModelTable:
    weight = sample.weight
    logits = np.array([design.logits for design in sample.designs])
    level = logits[:, np.tile(NODES < 65, 2)].mean(axis=1)
    level -= weight @ level
    level /= np.sqrt(weight @ level**2)
    basis = np.c_[np.ones_like(level), level, np.hypot(1, level) - 1]
    curve = np.linalg.solve(basis.T * weight @ basis, basis.T * weight @ logits)
    centre, slope, bend = curve

    stray = logits - basis @ curve
    patterns = principal_patterns(stray.T * weight @ stray, PATTERNS)
    scores = stray @ np.linalg.pinv(patterns)
    left = stray - scores @ patterns
    covariates = describe_covariates(sample)
    coefficients, residual = regress(covariates, np.c_[level, scores], sample)
    standard = np.linalg.solve(np.linalg.cholesky(coefficients.covariance), residual.T).T
    return ModelTable(
        covariates,
        NODES,
        centre,
        bend,
        trend_of(logits, sample),
        np.vstack([slope, patterns]),
        coefficients,
        persistence_of(standard, sample),
        log_spread_of(standard, covariates, sample),
        left.T * weight @ left,
    )
