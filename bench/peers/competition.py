"""A competition under leg-emsr-em in plain NumPy: arrays wherever the work allows, and a loop over the passengers.

Reads a linked competition from standard input, and prints the CPU time of a departure with what the airlines sold.
"""

import json
import sys
import time

import numpy as np
from scipy.special import log_ndtr, ndtri

WINDOW = 26

given = json.load(sys.stdin)
competition, variation = given["competition"], given["competition"]["variation"]
airlines, markets = competition["airlines"], competition["markets"]
slices, classes = len(competition["sliceEdges"]) - 1, len(competition["classes"])
first_leg = np.cumsum([0] + [len(airline["legs"]) for airline in airlines])
capacity = np.array([leg["capacity"] for airline in airlines for leg in airline["legs"]])
distance = np.array([leg["distance"] for airline in airlines for leg in airline["legs"]])
mixes = np.zeros((len(competition["mixes"]), len(markets[0]["segments"][0]["costs"])))
for row, restrictions in zip(mixes, competition["mixes"]):
    row[restrictions] = 1
random = np.random.default_rng(1)

for market in markets:
    products = market["products"]
    for field in ["fare", "fareClass", "slices", "mix"]:
        market[field] = np.array([product[field] for product in products])
    for product in products:
        path = airlines[product["airline"]]["paths"][product["path"]]
        product["legs"] = first_leg[product["airline"]] + np.array(path["legs"])
        product["shares"] = product["fare"] * distance[product["legs"]] / path["distance"]
    # A short path repeats its legs, so that all paths fit one array.
    longest = max(len(product["legs"]) for product in products)
    market["legs"] = np.array([np.resize(product["legs"], longest) for product in products])


def draw_passengers():
    """For each slice, each passenger's market and what each product would cost them."""
    by_slice = [[] for _ in range(slices)]
    in_all = 1 + variation["all"] * random.normal()
    for market in markets:
        in_market = in_all + variation["market"] * random.normal()
        for segment in market["segments"]:
            mean = segment["passengers"] * max(0, in_market + variation["segment"] * random.normal())
            count = max(0, round(mean + np.sqrt(variation["dispersion"] * mean) * random.normal()))
            arrival = np.searchsorted(segment["curve"], random.random(count))
            markup = (segment["emult"] - 1) * random.exponential(size=count) / np.log(2)
            tastes = np.maximum(0, 1 + variation["restriction"] * random.normal(size=(count, mixes.shape[1])))
            cost = market["fare"] + (tastes * segment["costs"]) @ mixes[market["mix"]].T
            cost += 1e-6 * random.random(cost.shape)
            too_dear = market["fare"] > segment["referenceFare"] * (1 + markup[:, None])
            cost[too_dear | (arrival[:, None] >= market["slices"])] = np.inf
            for passenger in range(count):
                by_slice[arrival[passenger]].append((market, cost[passenger]))
    for passengers in by_slice:
        random.shuffle(passengers)
    return by_slice


def unconstrain(bookings, closed):
    """EM for all cells at once. Both are [departure][leg][slice][class]."""
    lifted, mean, variance = bookings, bookings.mean(0), bookings.var(0)
    for _ in range(20):
        sd = np.sqrt(np.maximum(variance, 1e-12))
        z = (bookings - mean) / sd
        excess = sd * np.exp(-z * z / 2 - log_ndtr(-z)) / np.sqrt(2 * np.pi)
        lifted = np.where(closed, mean + excess, bookings)
        squares = np.where(closed, mean * mean + variance + (bookings + mean) * excess, bookings * bookings)
        before, mean = mean, lifted.mean(0)
        variance = squares.mean(0) - mean * mean
        if np.abs(mean - before).max() < 0.01:
            break
    return lifted


def protection(bookings, closed, revenue):
    """EMSR-b, as [leg][slice][class]."""
    to_come = unconstrain(bookings, closed)[:, :, ::-1].cumsum(2)[:, :, ::-1]
    mean, variance = to_come.mean(0), to_come.var(0, ddof=1)
    fare = (revenue.sum(0) / np.maximum(1, bookings.sum((0, 2))))[:, None, :]
    dearer = mean.cumsum(2)[..., :-1]
    odds = 1 - fare[..., 1:] * dearer / np.maximum(1e-12, (mean * fare).cumsum(2)[..., :-1])
    level = dearer + np.sqrt(variance.cumsum(2)[..., :-1]) * ndtri(np.clip(odds, 1e-12, 1 - 1e-12))
    return np.maximum.accumulate(np.pad(level.round(), [(0, 0), (0, 0), (1, 0)]), axis=2)


def fly(levels):
    bookings = np.zeros(levels.shape)
    closed = np.zeros(levels.shape, bool)
    revenue = np.zeros((len(capacity), classes))
    sold = np.zeros(classes)
    for index, passengers in enumerate(draw_passengers()):
        limits = (capacity - bookings.sum((1, 2)))[:, None] - levels[:, index]
        is_open = np.minimum.accumulate(limits, axis=1) > 0
        for market, cost in passengers:
            on_sale = np.where(is_open[market["legs"], market["fareClass"][:, None]].all(1), cost, np.inf)
            best = on_sale.argmin()
            if on_sale[best] == np.inf:
                continue
            product = market["products"][best]
            fare_class = product["fareClass"]
            sold[fare_class] += 1
            for leg, share in zip(product["legs"], product["shares"]):
                bookings[leg, index, fare_class] += 1
                revenue[leg, fare_class] += share
                limits[leg, : fare_class + 1] -= 1
                is_open[leg] = np.minimum.accumulate(limits[leg]) > 0
        closed[:, index] = ~is_open
    return (bookings, closed, revenue), sold


history, revenues, mix = [], [], []
for departure in range(given["departures"]):
    if departure == given["burnIn"]:
        started = time.process_time()
    if len(history) < WINDOW:
        levels = np.zeros((len(capacity), slices, classes))
    else:
        levels = protection(*map(np.array, zip(*history)))
    flown, sold = fly(levels)
    history = [*history, flown][-WINDOW:]
    if departure >= given["burnIn"]:
        revenues.append(flown[2].sum() / len(airlines))
        mix.append(sold / len(airlines))

answer = {
    "seconds": (time.process_time() - started) / len(revenues),
    "revenue": np.mean(revenues),
    "error": np.std(revenues, ddof=1) / np.sqrt(len(revenues)),
    "sold": np.mean(mix, 0).tolist(),
    "version": np.__version__,
}
json.dump(answer, sys.stdout)
