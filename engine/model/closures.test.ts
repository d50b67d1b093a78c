import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { rates } from '../../test/helpers/dense.js';
import { observationOf, small } from '../../test/helpers/markets.js';
import { sum } from '../support/sum.js';
import { toVector } from './block.js';
import { reopen } from './closures.js';
import { createOffers } from './demand/demand-model.js';
import { HybridModel } from './demand/hybrid.js';
import { createObservation } from './observation.js';

const state = toVector(small.demand);
const open = [
  [1, 1, 0.7, 0.2],
  [1, 0.4, 0.4, 0],
  [1, 1, 0, 0],
];

function reopened(seats: number, demand = state) {
  const model = new HybridModel(small);
  const [offers, out] = [createOffers(model), createObservation(12)];
  model.offers(demand, offers);
  reopen(observationOf(open, open), offers, seats, 4, out);
  return out.open;
}

/** The bookings of a whole slice with its first `offered` classes on sale. */
function pace(slice: number, offered: number) {
  const shares = open.map((row, at) => row.map((_, index) => +(at === slice && index < offered)));
  return sum(rates(small, [...state], observationOf(shares, shares)));
}

/** The mean of an exponential wait that is cut off at the end of the slice: the integral of its survival function. */
function until(from: number, rate: number, steps = 10_000) {
  const width = (1 - from) / steps;
  return from + width * sum(Array.from({ length: steps }, (_, at) => Math.exp(-rate * width * (at + 0.5))));
}

test.each([1, 2.5])('a closed class would have stayed open until %s more seats were sold', (seats) => {
  const together = until(0.4, pace(1, 3) / seats);
  const expected = [
    [1, 1, until(0.7, pace(0, 3) / seats), until(0.2, pace(0, 4) / seats)],
    [1, together, together, 0],
    [1, 1, 0, 0],
  ];
  expectClose(reopened(seats), expected.flat(), 1e-6);
});

test('where nobody buys, it would have stayed open to the end', () => {
  expect([...reopened(1, new Float64Array(state.length))]).toEqual(open.flat().map(Math.ceil));
});
