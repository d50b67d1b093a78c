"""Rescales each slice's demand by how its bookings compare with its forecast.

The first line of input describes the model. Each further line is a departure, and is answered with the new estimate.
"""
import json
import sys

start = json.loads(sys.stdin.readline())
estimate, classes = start["estimate"], start["classes"]
smoothing = start["options"]["smoothing"]

for line in sys.stdin:
    departure = json.loads(line)
    factors = []
    for first in range(0, start["slices"] * classes, classes):
        on_sale = [cell for cell in range(first, first + classes) if departure["open"][cell] > 0]
        booked = sum(departure["bookings"][cell] for cell in on_sale)
        forecast = sum(departure["expected"][cell] for cell in on_sale)
        factors.append(1 + smoothing * (booked - forecast) / max(1, forecast))
    for index in range(start["levelSize"]):
        estimate[index] *= factors[start["sliceOf"][index]]
    print(json.dumps(estimate), flush=True)
