"""
The bootstrap filter in numba with the kernels' own means, so that every inner loop is vectorised: particles along the
fast axis, polynomials for exp, log and the normal draws, and one draw for sixteen particles.
"""

from typing import Callable

import numpy as np
from model import FLOOR, Departure, Moments, Problem
from numba import float32 as f32
from numba import int32 as i32
from numba import njit
from numba import uint32 as u32
from numba_loop import ancestors, compiled, normalise

inlined = njit(fastmath=True, error_model="numpy", forceinline=True)


@inlined
def log(x):
    bits = np.float32(x).view(np.int32)
    exponent = i32(i32(bits - 0x3F3504F3) >> 23)
    mantissa = np.int32(bits - (exponent << 23)).view(np.float32)
    s = (mantissa - f32(1)) / (mantissa + f32(1))
    q = s * s
    return s * (f32(2) + q * (f32(2 / 3) + q * (f32(2 / 5) + q * f32(2 / 7)))) + f32(exponent) * f32(0.6931472)


@inlined
def exp(x):
    whole = np.floor(x * f32(1.442695) + f32(0.5))
    r = x - whole * f32(0.6931472)
    tail = f32(1 / 6) + r * (f32(1 / 24) + r * (f32(1 / 120) + r * f32(1 / 720)))
    series = f32(1) + r * (f32(1) + r * (f32(1 / 2) + r * tail))
    return series * np.int32((i32(whole) + 127) << 23).view(np.float32)


@compiled
def fill_normals(out, counter):
    """Box and Muller's transform of hashed counters: 21 bits of radius, 10 of angle and a sign."""
    half = len(out) // 2
    first, second = out[:half], out[half:]
    for at in range(half):
        word = u32(counter + at)
        word = u32(u32(word ^ (word >> 16)) * u32(0x85EBCA6B))
        word = u32(u32(word ^ (word >> 13)) * u32(0xC2B2AE35))
        word = u32(word ^ (word >> 16))
        radius = np.sqrt(f32(-2) * log((f32(i32(word >> 11)) + f32(0.5)) * f32(2.0**-21)))
        radius *= f32(i32(word & 1)) * f32(2) - f32(1)
        angle = (f32(i32((word >> 1) & 1023)) - f32(511.5)) * f32(np.pi / 1024)
        q = angle * angle
        first[at] = radius * (f32(1) + q * (f32(-1 / 2) + q * (f32(1 / 24) + q * (f32(-1 / 720) + q * f32(1 / 40320)))))
        second[at] = radius * angle * (f32(1) + q * (f32(-1 / 6) + q * (f32(1 / 120) + q * f32(-1 / 5040))))


@compiled
def drift(states, sd, noise, time):
    half = states.shape[1] // 2
    fill_normals(noise, time * len(noise))
    for index in range(len(states)):
        # A parameter shares most of its draws with the next, where they go to other particles.
        draws, step = noise[index * half // 8 :], sd[index]
        up, down = states[index, :half], states[index, half:]
        for at in range(half):
            up[at] = max(f32(FLOOR), up[at] + step * draws[at])
        for at in range(half):
            down[at] = max(f32(FLOOR), down[at] - step * draws[at])


@compiled
def weigh(states, log_weights, cells, open_share, bookings, mixed, lowest, volumes, exponents):
    count = states.shape[1]
    total, rates = np.zeros(count, np.float32), np.empty(count, np.float32)
    first, second, third = states[-3], states[-2], states[-1]
    next_mixed = 0
    for cell in range(len(cells)):
        own, share, booked = states[cells[cell]], open_share[cell], bookings[cell]
        is_mixed = next_mixed < len(mixed) and mixed[next_mixed] == cell
        if not is_mixed and booked == 0:
            for at in range(count):
                total[at] -= share * own[at]
            continue
        if is_mixed:
            volume, low = states[volumes[next_mixed]], lowest[next_mixed]
            a, b, c = exponents[0, next_mixed], exponents[1, next_mixed], exponents[2, next_mixed]
            next_mixed += 1
            for at in range(count):
                rates[at] = share * own[at] + low * volume[at] * exp(a * first[at] + b * second[at] + c * third[at])
        else:
            for at in range(count):
                rates[at] = share * own[at]
        if booked > 0:
            for at in range(count):
                total[at] += booked * log(rates[at]) - rates[at]
        else:
            for at in range(count):
                total[at] -= rates[at]
    log_weights += total


@compiled
def moments(states, weights):
    mean, variances = np.empty(len(states), np.float32), np.empty(len(states), np.float32)
    for index in range(len(states)):
        row, first, second = states[index], f32(0), f32(0)
        for at in range(len(row)):
            first += weights[at] * row[at]
            second += weights[at] * row[at] * row[at]
        mean[index], variances[index] = first, second - first * first
    return mean, variances


@compiled
def gather(states, parents):
    spare = np.empty(len(parents), np.float32)
    for index in range(len(states)):
        row = states[index]
        for at in range(len(parents)):
            spare[at] = row[parents[at]]
        for at in range(len(parents)):
            row[at] = spare[at]


def log_likelihood(seen: Departure, states: np.ndarray) -> np.ndarray:
    log_weights = np.zeros(len(states))
    weigh(np.ascontiguousarray(states.T, np.float32), log_weights, *seen.in_single)
    return log_weights


def bootstrap(problem: Problem, count: int) -> Callable[[], Moments]:
    random = np.random.Generator(np.random.SFC64(1))
    states, sd = np.ascontiguousarray(problem.first_particles(count).T), problem.drift_sd.astype(np.float32)
    noise = np.empty((problem.size + 8) * count // 32 * 2, np.float32)

    def run() -> Moments:
        log_weights = np.zeros(count)
        for time, seen in enumerate(problem.departures):
            if time > 0:
                drift(states, sd, noise, time)
            weigh(states, log_weights, *seen.in_single)
            weights = normalise(log_weights)
            answer = moments(states, weights)
            if weights @ weights > 2 / count:
                gather(states, ancestors(weights, random).astype(np.uint32))
                log_weights.fill(0)
        return answer

    return run
