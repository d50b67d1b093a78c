import { describe, expect, test } from 'vitest';
import type { Observation } from '../../../kernels/observation.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { expectClose } from '../../../test/helpers/close.js';
import { learn, openWorkspace, variancesOf } from '../../../test/helpers/estimators.js';
import { reshaped } from '../../../test/helpers/forms.js';
import { domestic, observationOf } from '../../../test/helpers/markets.js';
import { describeDemand } from '../../model/demand/demand.js';
import type { Clock } from '../../model/drift.js';
import { applyJump, type Jump } from '../../model/jump.js';
import { createEstimator } from '../../parts/create-estimator.js';
import { parseEstimator } from '../../parts/table.js';
import { sum } from '../../support/sum.js';
import { simulationStart } from '../bound/start.js';
import type { Estimator } from '../estimator.js';

const demand = describeDemand(reshaped(domestic, 6, 4));
const { model } = demand;
const uncertainty = simulationStart(demand);

const filterOf = async (choice: object, clock?: Clock) =>
  createEstimator(parseEstimator(choice), demand, {
    initialEstimate: demand.state,
    uncertainty,
    workspace: openWorkspace(),
    key: randomKey(1),
    clock,
  });

/** Poisson bookings of a demand that is constant apart from the jump, times a factor for each whole departure. */
function departuresOf(count: number, jump?: Jump, shock = (_random: Random) => 1) {
  const random = new Random(randomKey(count));
  const state = demand.state.slice();
  return Array.from({ length: count }, (_, departure): Observation => {
    if (jump) applyJump(state, model, jump, departure);
    const open = Array.from({ length: 6 }, (_slice, slice) =>
      [0, 1, 2, 3].map((at) => Number(at <= 2 + ((slice + departure) % 2))),
    );
    const observation = observationOf([[]], open);
    model.expect(state, observation, observation.bookings);
    const factor = shock(random);
    observation.bookings.forEach((rate, cell) => {
      observation.bookings[cell] = 0;
      for (let time = random.exponential(); time < factor * rate; time += random.exponential())
        observation.bookings[cell]++;
    });
    return observation;
  });
}

/** The bookings that the estimate expects with all classes open, over those of the first demand. */
function levelOf({ estimate }: Estimator, first = 0, end = 6) {
  const all = observationOf([[]], Array(6).fill([1, 1, 1, 1]));
  const [now, before] = [estimate, demand.state].map((state) => {
    model.expect(state, all, all.bookings);
    return sum(all.bookings.subarray(4 * first, 4 * end));
  });
  return now / before;
}

describe.each([
  { type: 'ukf', covariance: 'dense' },
  { type: 'ukf', covariance: 'low-rank' },
  { type: 'gamma' },
])('%j', (plain) => {
  const choice = { ...plain, jumps: 0.01 };

  test('without a jump it finds none, and is the plain filter to the last digit', async () => {
    const departures = departuresOf(40);
    const [watching, other] = [
      await learn(await filterOf(choice), departures),
      await learn(await filterOf(plain), departures),
    ];
    expect([watching.jumps, other.jumps]).toEqual([[], undefined]);
    expect(watching.estimate).toEqual(other.estimate);
  });

  test.each([2, 0.5])('it finds when demand is multiplied by %s, and follows at once', async (factor) => {
    const filter = await learn(await filterOf(choice), departuresOf(25, { factor, departure: 21 }));
    const [jump, ...others] = filter.jumps!;
    expect([jump, others]).toMatchObject([{ day: 20, firstSlice: 0, lastSlice: 5 }, []]);
    expect([jump.low < factor, jump.high > factor, jump.high / jump.low < 1.35]).toEqual([true, true, true]);
    expectClose([levelOf(filter)], [factor], 0.12);
  });

  test('a jump of the last slice leaves the others alone', async () => {
    const filter = await learn(
      await filterOf(choice),
      departuresOf(28, { factor: 3, departure: 21, slices: [6, 6] }),
    );
    expect(filter.jumps).toMatchObject([{ day: 20, firstSlice: 5, lastSlice: 5 }]);
    expectClose([levelOf(filter, 0, 5), levelOf(filter, 5, 6)], [1, 3], 0.15);
  });

  test('it comes back after a spike of three departures', async () => {
    const filter = await learn(
      await filterOf(choice),
      departuresOf(27, { factor: 2, departure: 21, lasts: 3 }),
    );
    expect(filter.jumps!.map(({ day }) => day)).toEqual([20, 23]);
    expectClose([levelOf(filter)], [1], 0.12);
  });

  test('saved and resumed after every departure, with uneven steps of drift, it equals one pass', async () => {
    const clock = { steps: 1, day: 0 };
    const whole = await filterOf(choice, clock);
    let resumed = await filterOf(choice, clock);
    for (const [at, departure] of departuresOf(36, { factor: 1.5, departure: 15, lasts: 6 }).entries()) {
      Object.assign(clock, { steps: [1, 0.5, 3][at % 3], day: 100 + 2 * at });
      const saved = await resumed.save!();
      resumed = await filterOf(choice, clock);
      await resumed.restore!(structuredClone(saved));
      for (const filter of [whole, resumed]) {
        filter.predict!();
        await filter.update(departure);
      }
    }
    expect(whole.jumps!.length).toBe(2);
    expect([resumed.estimate, variancesOf(resumed), resumed.jumps]).toEqual([
      whole.estimate,
      variancesOf(whole),
      whole.jumps,
    ]);
  });
});

test('departures that are busy or quiet as a whole are soon no longer taken for jumps', async () => {
  const departures = departuresOf(300, undefined, (random) => random.gamma(25) / 25);
  const { jumps } = await learn(await filterOf({ type: 'gamma', jumps: 0.01 }), departures);
  expect(jumps!.filter(({ day }) => day >= 50).length).toBeLessThanOrEqual(3);
});

test('a damaged state is refused by name', async () => {
  const filter = await learn(await filterOf({ type: 'gamma', jumps: 0.01 }), departuresOf(3));
  const saved = await filter.save!();
  expect(() => filter.restore!({ ...saved, counts: [3, 4] })).toThrow(/its bookings is not 24 numbers/);
  expect(() => filter.restore!({ ...saved, 'entry1.steps': [-1] })).toThrow(/not steps of drift/);
});

test('a jump touches its slices from its departure on, and is undone when it has lasted', () => {
  const state = demand.state.slice();
  const ratios = [0, 1, 2, 3].map((departure) => {
    applyJump(state, model, { factor: 4, departure: 2, slices: [2, 3], lasts: 2 }, departure);
    return [0, 4, 11, 12, 25, 27, 30].map((index) => state[index] / demand.state[index]);
  });
  const [none, touched] = [Array(7).fill(1), [1, 4, 4, 1, 4, 1, 1]];
  expect(ratios).toEqual([none, touched, touched, none]);
});
