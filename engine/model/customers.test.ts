import { expect, test } from 'vitest';
import { Random, randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { rates } from '../../test/helpers/dense.js';
import { observationOf, small } from '../../test/helpers/markets.js';
import { createCustomers } from './customers.js';
import { describeDemand } from './demand/demand.js';
import { scaleMarket } from './market.js';

test('customers drawn at the lowest fare book what h expects at the reference fare, under every offer', () => {
  const market = scaleMarket(small, 2000);
  const { model, state } = describeDemand(market);
  // Far too little room, so that the arrays have to grow.
  const customers = createCustomers(1, 4);
  model.drawCustomers(state, new Random(randomKey(1)), customers);
  const times = [...customers.times.subarray(0, customers.count)];
  expect(times).toEqual(times.toSorted((a, b) => b - a));

  for (let offer = 1; offer <= 4; offer++) {
    const booked = Array(3 * offer).fill(0);
    for (const [customer, time] of times.entries()) {
      const choice = customers.choices[4 * customer + offer - 1];
      if (choice > 0) booked[market.sliceEdges.findLastIndex((edge) => edge > time) * offer + choice - 1]++;
    }
    const expected = rates(
      market,
      [...state],
      observationOf([[]], Array(3).fill([1, 2, 3, 4].map((place) => Number(place <= offer)))),
    );
    expectClose(
      expected.map((rate, cell) => (booked[cell] - rate) / Math.sqrt(rate)),
      expected.map(() => 0),
      0,
      4,
    );
  }
});
