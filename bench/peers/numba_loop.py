"""The bootstrap filter as one writes it for numba: a compiled loop over particles, with its own normal generator."""

from typing import Callable

import numpy as np
from model import FLOOR, Departure, Moments, Problem
from numba import njit

compiled = njit(fastmath=True, error_model="numpy")


@compiled
def drift(states, sd, random):
    for state in states:
        for index in range(len(state)):
            state[index] = max(FLOOR, state[index] + sd[index] * random.standard_normal())


@compiled
def weigh(states, log_weights, cells, open_share, bookings, mixed, lowest, volumes, exponents):
    rates = np.empty(len(cells), np.float32)
    for particle, state in enumerate(states):
        for at in range(len(cells)):
            rates[at] = open_share[at] * state[cells[at]]
        for at in range(len(mixed)):
            exponent = exponents[0, at] * state[-3] + exponents[1, at] * state[-2] + exponents[2, at] * state[-1]
            rates[mixed[at]] += lowest[at] * state[volumes[at]] * np.exp(exponent)
        total = 0.0
        for at in range(len(cells)):
            total += (bookings[at] * np.log(rates[at]) if bookings[at] > 0 else 0) - rates[at]
        log_weights[particle] += total


@compiled
def moments(states, weights):
    mean, squares = np.zeros(states.shape[1], np.float32), np.zeros(states.shape[1], np.float32)
    for particle, state in enumerate(states):
        for index in range(len(state)):
            mean[index] += weights[particle] * state[index]
            squares[index] += weights[particle] * state[index] * state[index]
    return mean, squares - mean * mean


@compiled
def normalise(log_weights):
    weights = np.exp(log_weights - log_weights.max())
    return (weights / weights.sum()).astype(np.float32)


@compiled
def ancestors(weights, random):
    positions = np.cumsum(random.standard_exponential(len(weights) + 1))
    reach = np.cumsum(weights)
    return np.minimum(np.searchsorted(reach, positions[:-1] * (reach[-1] / positions[-1])), len(weights) - 1)


def log_likelihood(seen: Departure, states: np.ndarray) -> np.ndarray:
    log_weights = np.zeros(len(states))
    weigh(states.astype(np.float32), log_weights, *seen.in_single)
    return log_weights


def bootstrap(problem: Problem, count: int) -> Callable[[], Moments]:
    random = np.random.Generator(np.random.SFC64(1))
    first, sd = problem.first_particles(count), problem.drift_sd.astype(np.float32)

    def run() -> Moments:
        states, log_weights = first, np.zeros(count)
        for time, seen in enumerate(problem.departures):
            if time > 0:
                drift(states, sd, random)
            weigh(states, log_weights, *seen.in_single)
            weights = normalise(log_weights)
            answer = moments(states, weights)
            if weights @ weights > 2 / count:
                states, log_weights = states[ancestors(weights, random)], np.zeros(count)
        return answer

    return run
