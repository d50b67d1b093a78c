"""The bootstrap filter in JAX: the whole history in one compiled scan, in single precision, with one draw for sixteen particles."""

from typing import Callable

import jax
import jax.numpy as jnp
import numpy as np
from model import FLOOR, Departure, Moments, Problem


def tables_of(departures: list[Departure], size: int) -> dict:
    """A scan needs one shape for all departures, so the cells that need an exp or a log are padded to the most of any."""
    listed = [np.union1d(seen.mixed, np.flatnonzero(seen.bookings)) for seen in departures]
    shape = (len(departures), max(map(len, listed)))
    tables = {name: np.zeros(shape, np.float32) for name in ("bookings", "lowest")}
    tables |= {name: np.zeros(shape, np.int32) for name in ("cells", "volumes")}
    tables |= {"shares": np.ones(shape, np.float32), "exponents": np.zeros((*shape, 3), np.float32)}
    tables["open"] = np.zeros((len(departures), size), np.float32)
    for time, (seen, rows) in enumerate(zip(departures, listed)):
        tables["open"][time, seen.cells] = seen.open
        for name, values in (("cells", seen.cells), ("shares", seen.open), ("bookings", seen.bookings)):
            tables[name][time, : len(rows)] = values[rows]
        for name, values in (("lowest", seen.lowest), ("volumes", seen.volumes), ("exponents", seen.exponents.T)):
            tables[name][time, np.searchsorted(rows, seen.mixed)] = values
    return tables


def weigh(states: jax.Array, seen: dict) -> jax.Array:
    """`states` is [parameter][particle]."""
    sensitive = seen["lowest"][:, None] * states[seen["volumes"]] * jnp.exp(seen["exponents"] @ states[-3:])
    rates = seen["shares"][:, None] * states[seen["cells"]] + sensitive
    return seen["bookings"] @ jnp.log(rates) - sensitive.sum(axis=0) - seen["open"] @ states


@jax.jit
def filtered(first: jax.Array, sds: jax.Array, tables: dict, key: jax.Array) -> tuple:
    size, count = first.shape

    def depart(carried: tuple, given: tuple) -> tuple:
        (states, log_weights), (sd, seen, own_key) = carried, given
        for_drift, for_parents = jax.random.split(own_key)
        # Without the barrier the compiler works each draw out again for each of its uses.
        draws = jax.lax.optimization_barrier(jax.random.normal(for_drift, (size + 7, -(-count // 16))))
        noise = jnp.concatenate([sign * draws[k : k + size] for sign in (1, -1) for k in range(8)], axis=1)
        states = jnp.maximum(FLOOR, states + sd[:, None] * noise[:, :count])
        log_weights += weigh(states, seen)
        weights = jax.nn.softmax(log_weights)
        mean = states @ weights
        variances = jnp.square(states) @ weights - mean**2

        def resampled() -> tuple:
            return states[:, jax.random.choice(for_parents, count, (count,), p=weights)], jnp.zeros(count)

        return jax.lax.cond(weights @ weights > 2 / count, resampled, lambda: (states, log_weights)), (mean, variances)

    return jax.lax.scan(depart, (first, jnp.zeros(count)), (sds, tables, jax.random.split(key, len(sds))))[1]


def log_likelihood(seen: Departure, states: np.ndarray) -> np.ndarray:
    tables = tables_of([seen], states.shape[1])
    return np.asarray(weigh(jnp.asarray(states.T), {name: table[0] for name, table in tables.items()}))


def bootstrap(problem: Problem, count: int) -> Callable[[], Moments]:
    sds = np.outer(np.arange(len(problem.departures)) > 0, problem.drift_sd).astype(np.float32)
    given = jax.device_put((problem.first_particles(count).T, sds, tables_of(problem.departures, problem.size)))

    def run() -> Moments:
        means, variances = filtered(*given, jax.random.key(1))
        return np.asarray(means)[-1], np.asarray(variances)[-1]

    return run
