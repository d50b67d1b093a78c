import { expect, test } from 'vitest';
import { createSales } from '../../kernels/flights.js';
import { expectClose } from '../../test/helpers/close.js';
import { observationOf } from '../../test/helpers/markets.js';
import { createCustomers } from '../model/customers.js';
import { createObservation } from '../model/observation.js';
import { observeFlight } from './availability.js';

test('a class is the lowest for as long as no cheaper one is open', () => {
  expectClose(observationOf([[]], [[1, 0.25, 0.75, 0.5]]).lowest, [0.25, 0, 0.25, 0.5], 0);
});

test.each([
  [100, 300, [1, 0.5, 0, 0]],
  [300, 100, [1, 0.5, 0, 0]],
  [0, 0, [1, 1, 1, 0]],
  [200, 200, [1, 0, 0, 0]],
  [400.04, 400.04, [0, 0, 0, 0]],
])('bid prices from %s to %s interpolate to %j', (opening, closing, open) => {
  const sales = createSales(1, 4);
  sales.openingBidPrice[0] = opening;
  sales.closingBidPrice[0] = closing;
  const plan = {
    marginalFares: Float64Array.of(400, 200, 50, 0),
    marginalDemand: new Float64Array(4),
    bidPrices: null,
  };
  const seen = createObservation(4);
  observeFlight({ plan, sales, customers: createCustomers(0, 4), trueOffers: null }, 'interpolated', seen);
  expect([...seen.open]).toEqual(open);
});
