import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { withWorkspace } from '../backend.js';
import type { NetworkSpec } from '../legs.js';
import { createWasmBackend } from './backend.js';

const planOf = (fares: number[], demand: number[]) => ({
  marginalFares: Float64Array.from(fares),
  marginalDemand: Float64Array.from(demand),
});

function solve(spec: NetworkSpec, plans: ReturnType<typeof planOf>[], factors: number[], offsets: number[]) {
  const stages = spec.stageEdges.length - 1;
  const perStage = (values: number[]) =>
    Float64Array.from(values.flatMap((value) => Array.from({ length: stages }, () => value)));
  const zeros = () => new Float64Array(spec.legs.length * stages);
  return withWorkspace(createWasmBackend(), async (workspace) => {
    const legs = await workspace.createLegs(spec);
    const expected = zeros();
    const programs = {
      plans,
      split: { factors: perStage(factors), offsets: perStage(offsets) },
      rates: { hazards: zeros(), dispersion: zeros(), noShows: zeros() },
      from: { stage: 0, places: Int32Array.from(spec.legs, ({ limit }) => limit) },
    };
    const value = await legs.solve(programs, expected);
    return { value, expected, tables: legs.bidPrices.map((table) => table.slice()) };
  });
}

const legOf = (capacity: number) => ({ capacity, limit: capacity, deniedBoardingCost: 0 });
const tripOf = (legs: number[], classes: number, edges: number[]) => ({
  legs,
  fares: new Float64Array(classes),
  sliceEdges: Int32Array.from(edges),
});

test("a leg is the flight whose classes are its trips' offers, at its part of their fares, whatever their slices", async () => {
  const stageEdges = Int32Array.of(30, 20, 10, 0);
  const trips = [tripOf([0], 2, [30, 10, 0]), tripOf([1, 0], 2, [20, 0]), tripOf([0], 1, [30, 0])];
  const plans = [planOf([90, 30, 120, 60], [2, 4, 3, 1]), planOf([220, 30], [4, 8]), planOf([70], [3])];
  const { tables, value } = await solve(
    { legs: [legOf(8), legOf(3)], trips, stageEdges, periods: false },
    plans,
    [1, 0.25, 0.5, 1],
    [0, 0, 20, 0],
  );
  // On the first leg the second trip pays 90 and nothing; on the other, 55 and 7.5.
  const merged = [
    {
      capacity: 8,
      classes: 4,
      ...planOf([90, 70, 30, 0, 90, 90, 70, 30, 120, 90, 70, 60], [1, 1, 2, 0, 1, 2, 1, 2, 3, 2, 1, 1]),
    },
    { capacity: 3, classes: 2, ...planOf([0, 0, 55, 7.5, 55, 7.5], [0, 0, 2, 4, 2, 4]) },
  ];
  let total = 0;
  for (const [leg, { capacity, classes, ...plan }] of merged.entries()) {
    const flight = await withWorkspace(createWasmBackend(), async (workspace) => {
      const flights = await workspace.createFlights({
        count: 1,
        capacity,
        fares: new Float64Array(classes),
        sliceEdges: stageEdges,
      });
      return flights.solve({ ...plan, bidPrices: null });
    });
    const stride = capacity + (capacity % 2);
    const openings = [29, 19, 9].flatMap((day) => [
      ...tables[leg].subarray(day * stride, day * stride + capacity),
    ]);
    expectClose(openings, flight.bidPrices, 1e-9, 1e-9);
    total += flight.expectedRevenue;
  }
  expectClose([value], [total], 1e-9);
});

test('in periods, the prices and the chances of the seats left are those of the recursion by hand', async () => {
  const edges = [3, 2, 1, 0];
  const spec = {
    legs: [legOf(2)],
    trips: [tripOf([0], 1, edges)],
    stageEdges: Int32Array.from(edges),
    periods: true,
  };
  const { tables, value, expected } = await solve(spec, [planOf([40, 100, 100], [0.5, 0.5, 0.5])], [1], [0]);
  // One and two seats are worth 50 and 50 before the last period, and 75 and 100 before the one before.
  expect([...tables[0]]).toEqual([0, 0, 50, 0, 75, 25]);
  expect(value).toBe(100 + 0.5 * (40 - 25));
  expect([...expected]).toEqual([25, 0.5 * 50, 0]);
});
