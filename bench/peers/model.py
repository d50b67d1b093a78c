"""The hybrid demand model in vectorised NumPy, shared by every peer."""

import time
from typing import Callable

import numpy as np

FLOOR = 1e-6
Moments = tuple[np.ndarray, np.ndarray]


class Departure:
    """The open cells of one departure. `mixed` indexes those among them with price-sensitive demand."""

    def __init__(self, problem: dict, given: dict) -> None:
        classes, size = problem["classes"], len(problem["state"])
        self.cells = np.flatnonzero(given["open"])
        self.open, lowest, self.bookings = (np.array(given[name], float)[self.cells] for name in ("open", "lowest", "bookings"))
        self.mixed = np.flatnonzero(lowest)
        self.lowest = lowest[self.mixed]
        slices = self.cells[self.mixed] // classes
        self.volumes = size - 3 - problem["slices"] + slices
        markups = np.array(problem["markups"])[self.cells[self.mixed] % classes]
        self.exponents = -(np.reshape(problem["anchorWeights"], (-1, 3))[slices] * markups[:, None]).T
        shares, bookings, lowest, exponents = (
            np.ascontiguousarray(array, np.float32) for array in (self.open, self.bookings, self.lowest, self.exponents)
        )
        # For compiled loops.
        self.in_single = (self.cells, shares, bookings, self.mixed, lowest, self.volumes, exponents)

    def share(self, states: np.ndarray) -> np.ndarray:
        return self.lowest * np.exp(states[..., -3:] @ self.exponents)

    def sensitive(self, states: np.ndarray) -> np.ndarray:
        return self.share(states) * states[..., self.volumes]

    def rates(self, states: np.ndarray) -> np.ndarray:
        rates = self.open * states[..., self.cells]
        rates[..., self.mixed] += self.sensitive(states)
        return rates

    def noise(self, mean: np.ndarray, covariance: np.ndarray) -> np.ndarray:
        lifted = mean.copy()
        lifted[:-3] = np.maximum(mean, np.sqrt(covariance.diagonal()))[:-3]
        return self.rates(lifted)


class Problem:
    def __init__(self, given: dict) -> None:
        self.state, self.prior_sd, self.drift_sd = (np.array(given[name]) for name in ("state", "priorSd", "driftSd"))
        self.size = len(self.state)
        self.nonlinear = given["slices"] + 3
        self.departures = [Departure(given, departure) for departure in given["departures"]]

    def first_particles(self, count: int) -> np.ndarray:
        draws = np.random.default_rng(1).standard_normal((count, self.size))
        return np.maximum(FLOOR, self.state + self.prior_sd * draws).astype(np.float32)

    def time(self, rounds: int, prepare: Callable[[], Callable[[], Moments]]) -> dict:
        """The best of some rounds, per departure. What `prepare` does is not timed."""
        best = np.inf
        for _ in range(rounds):
            run = prepare()
            started = time.perf_counter()
            mean, variances = run()
            best = min(best, time.perf_counter() - started)
        return {"seconds": best / len(self.departures), "estimate": mean.tolist(), "variances": variances.tolist()}


def upper_root(covariance: np.ndarray) -> np.ndarray:
    """U with U·Uᵀ = covariance."""
    return np.linalg.cholesky(covariance[::-1, ::-1])[::-1, ::-1]
