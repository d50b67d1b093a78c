import { describe, expect, test } from 'vitest';
import { type NetworkInput, parseNetwork, resolveNetwork } from '../../../experiments/networks.js';
import { meanInterval } from '../../../experiments/statistics/mean.js';
import { withWorkspace } from '../../../kernels/backend.js';
import { expectClose } from '../../../test/helpers/close.js';
import { backend } from '../../../test/helpers/estimators.js';
import { small } from '../../../test/helpers/markets.js';
import { exactValue, type PeriodOffers, smallPeriods, twoLegs } from '../../../test/helpers/networks.js';
import { createBidPriceControl, flightsSpec } from '../../control/control.js';
import { NETWORK_CONTROLS, type NetworkControlName } from '../../control/network/names.js';
import { createOffers } from '../../model/demand/demand-model.js';
import { describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import type { Network } from '../../model/network.js';
import { optimizeNetwork } from './optimize-network.js';
import { type NetworkProblem, problemOfNetwork, problemOfPeriods } from './problem.js';

const networkOf = (input: NetworkInput) => resolveNetwork(parseNetwork(input));
const optimize = (
  problem: NetworkProblem,
  control: NetworkControlName = 'iterated',
  runs = 0,
  resolves = 0,
) => optimizeNetwork(problem, { control, runs, resolves, seed: 1 }, backend);

/** The mean, with three and a half standard errors either side. */
function revenueOf({ simulated }: Awaited<ReturnType<typeof optimize>>) {
  const { mean, high } = meanInterval([...simulated!.revenues]);
  return { mean, low: mean - 1.8 * (high! - mean), high: mean + 1.8 * (high! - mean) };
}

/** Each market's offers, untransformed, in periods so short that two customers rarely share one. */
function shortPeriods({ markets }: Network, perSlice = 3000): PeriodOffers[] {
  const trips = markets.map(({ market, legs }) => {
    const { model, state } = describeDemand(market);
    const offers = createOffers(model);
    model.offers(state, offers);
    return { legs, ...offers };
  });
  return small.sliceEdges.slice(1).flatMap((_, slice) => {
    const cells = small.classes.map((_unused, fareClass) => slice * small.classes.length + fareClass);
    const period = trips.map(({ legs, demand, revenue }) => ({
      legs,
      offers: cells.map((cell) => [demand[cell] / perSlice, revenue[cell] / perSlice] as const),
    }));
    return Array.from({ length: perSlice }, () => period);
  });
}

async function expectAround(exact: number, problem: NetworkProblem, runs: number) {
  for (const control of NETWORK_CONTROLS) {
    const plan = await optimize(problem, control, runs);
    expect(plan.upperBound).toBeGreaterThan(exact);
    expect(plan.upperBound).toBeLessThan(1.06 * exact);
    expect(plan.linearProgram.bound).toBeGreaterThan(plan.upperBound);
    expect(revenueOf(plan).low).toBeLessThan(exact);
    expect(revenueOf(plan).high).toBeGreaterThan((control === 'lp' ? 0.7 : 0.97) * exact);
  }
}

describe('on two legs of a few seats, the bounds lie above the exact dynamic program and the revenues below it', () => {
  test.each([1, 2, 3])('in periods, problem %i', async (seed) => {
    const given = smallPeriods(seed);
    const periods = Array.from({ length: given.periods }, (_, period): PeriodOffers =>
      given.products.map(({ legs, fare, chances }) => ({
        legs,
        offers: [[chances[period], chances[period] * fare]],
      })),
    );
    await expectAround(
      exactValue(
        given.legs.map(({ capacity }) => capacity),
        periods,
      ),
      problemOfPeriods(given),
      8000,
    );
  });

  test('with markets whose customers buy down', async () => {
    const network = networkOf(twoLegs([6, 5], small, 0.15));
    await expectAround(
      exactValue([6, 5], shortPeriods(network)),
      await problemOfNetwork(network, backend),
      8000,
    );
  });
});

test('where no trip takes two legs, the bound is the exact dynamic program', async () => {
  const given = smallPeriods(4);
  const products = given.products.filter(({ legs }) => legs.length === 1);
  const periods = Array.from({ length: given.periods }, (_, period): PeriodOffers =>
    products.map(({ legs, fare, chances }) => ({
      legs,
      offers: [[chances[period], chances[period] * fare]],
    })),
  );
  const exact = exactValue(
    given.legs.map(({ capacity }) => capacity),
    periods,
  );
  const plan = await optimize(problemOfPeriods({ ...given, products }), 'iterated', 20_000);
  expectClose([plan.upperBound], [exact], 1e-12);
  expect(revenueOf(plan).low).toBeLessThan(exact);
  expect(revenueOf(plan).high).toBeGreaterThan(exact);
});

test('solving the linear program again during the sales earns more', async () => {
  const problem = await problemOfNetwork(networkOf(twoLegs([12, 10], small, 0.4)), backend);
  const [once, again] = [await optimize(problem, 'lp', 150), await optimize(problem, 'lp', 150, 4)];
  const gains = again.simulated!.revenues.map((revenue, run) => revenue - once.simulated!.revenues[run]);
  expect(meanInterval([...gains]).low).toBeGreaterThan(0);
  expect(again.legs).toEqual(once.legs);
});

const cancellation = {
  rate: small.sliceEdges.slice(1).map(() => small.classes.map(() => 0.1)),
  noShow: small.classes.map(() => 0.1),
  refund: small.classes.map(() => 0),
};
const overbooked: Market = { ...small, cancellation, deniedBoardingCost: 1000 };

test.each([
  ['plain', small],
  ['dispersed', { ...small, dispersion: 3 }],
  ['overbooked', overbooked],
])('one leg with one %s market has the bid prices of its flight', async (_, market) => {
  const demand = describeDemand(market);
  const control = createBidPriceControl(demand);
  control.optimize(demand.state);
  const flight = await withWorkspace(backend, async (workspace) =>
    (await workspace.createFlights(flightsSpec(market, 1))).solve(control.plan),
  );
  const network = networkOf({
    legs: [{ name: 'A', capacity: market.capacity }],
    markets: [{ market, legs: ['A'] }],
  });
  for (const name of NETWORK_CONTROLS.filter((each) => each !== 'lp')) {
    const {
      legs: [leg],
      upperBound,
    } = await optimize(await problemOfNetwork(network, backend), name);
    expectClose(leg.bidPrices.flat(), flight.bidPrices, 1e-6, 1e-6);
    expectClose(leg.overbookingBidPrices?.flat() ?? [], flight.overbookingBidPrices ?? [], 1e-6, 1e-6);
    expectClose([upperBound], [flight.expectedRevenue], 1e-6);
  }
});

test('overbooking by leg earns nearly its bound, and more than a leg that may deny nobody', async () => {
  const run = async (deniedBoardingCost: number, control?: NetworkControlName) => {
    const network = networkOf(twoLegs([30, 25], { ...overbooked, deniedBoardingCost }));
    return optimize(await problemOfNetwork(network, backend), control, 1500);
  };
  const [bold, timid, linear] = [await run(1000), await run(1e9), await run(1000, 'lp')];
  expect(revenueOf(bold).low).toBeLessThan(bold.upperBound);
  expect(revenueOf(bold).high).toBeGreaterThan(0.98 * bold.upperBound);
  expect(revenueOf(bold).low).toBeGreaterThan(revenueOf(timid).high);
  expect(revenueOf(linear).high).toBeGreaterThan(0.85 * bold.upperBound);
  expect(Math.min(...bold.simulated!.deniedBoardings)).toBeGreaterThan(0.02);
  expect([...timid.simulated!.deniedBoardings]).toEqual([0, 0]);
});
