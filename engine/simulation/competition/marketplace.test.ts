import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSales } from '../../../kernels/flights.js';
import { duopoly, linked, shuttleAirline } from '../../../test/helpers/competitions.js';
import { backend } from '../../../test/helpers/estimators.js';
import { fitWarmUp } from '../../analysis/competition/fit-warm-up.js';
import { estimatorSchemaOf } from '../../parts/choice.js';
import { withSystemNames } from '../../parts/systems.js';
import { builtInParts } from '../../parts/table.js';
import { sum } from '../../support/sum.js';
import { type DepartureListener, runLoop } from '../loop.js';
import { Inventory } from './inventory.js';
import { LimitSeller } from './limit-seller.js';

const choiceSchema = estimatorSchemaOf(withSystemNames(builtInParts));

function fly(
  competition: any,
  pairing: unknown[],
  departures: number,
  more: object = {},
  listener?: DepartureListener,
) {
  const replication = {
    competition,
    volume: 1,
    names: ['test'],
    pairings: [pairing.map((choice) => choiceSchema.parse(choice))],
    warmUp: 8,
    fit: fitWarmUp,
    availability: 'exact' as const,
    covariance: 'auto' as const,
    ...more,
  };
  return runLoop([replication], { departures, burnIn: 0 }, backend, listener).then(([only]) => only);
}

test('a sale takes a seat that was protected for it, and open shares are exact', () => {
  const competition = linked(duopoly({ airlines: [shuttleAirline('Red', 5)] }));
  const protect = (levels: Float64Array) => levels.set([0, 1, 3, 0, 0, 0, 0, 0, 0]);
  const seller = new LimitSeller(competition, competition.airlines[0], { protect });
  const inventory = new Inventory(competition.airlines[0], competition.sliceEdges, seller);
  const [y, , q] = competition.markets[0].products;
  seller.optimize(0);
  inventory.open();
  inventory.openDay(29, 0);
  const offers = [y, y, q, q].map(
    (product, at) => (inventory.book(product, 28 - 2 * at), inventory.offers[0]),
  );
  expect(offers).toEqual([3, 3, 3, 2]);
  inventory.openDay(13, 1);
  inventory.openDay(6, 2);
  inventory.book(y, 3.5);
  inventory.close();
  expect(seller.sales[0]).toEqual({
    ...createSales(3, 3),
    revenue: 1100,
    seatsSold: 5,
    bookings: Float64Array.of(2, 0, 2, 0, 0, 0, 1, 0, 0),
    open: Float64Array.of(1, 1, 0.5, 1, 1, 1, 0.5, 0.5, 0),
  });
});

const SYSTEMS = [
  'fcfs',
  'leg-emsr',
  'leg-emsr-em',
  'se',
  'mle',
  'gamma',
  'blend',
  'frozen',
  'independent',
  'em',
  'q-forecast',
  { type: 'pf', particles: 30 },
  { type: 'rbpf', particles: 5 },
  { type: 'ukf', policy: 'thompson' },
  { type: 'ukf', model: 'logit' },
  ...['iterated', 'decomposition', 'proration', 'lp', 'leg'].map((control) => ({
    type: 'ukf',
    control,
    resolves: 2,
  })),
];

const anyFares = fc
  .tuple(
    fc.subarray([0, 1, 2], { minLength: 1 }),
    fc.array(fc.constantFrom(0, 0, 7, 14, 99), { minLength: 3, maxLength: 3 }),
  )
  .map(([ranks, days]) =>
    ranks.map((rank) => ({
      class: 'YMQ'[rank],
      fare: [300, 180, 100][rank],
      advancePurchase: days[rank],
      restrictions: rank ? ['stay'] : [],
    })),
  );
const anyAirline = fc.record({
  legs: fc
    .array(fc.integer({ min: 1, max: 25 }), { minLength: 3, maxLength: 3 })
    .map((seats) => seats.map((capacity, name) => ({ name, capacity }))),
  markets: fc
    .array(
      fc.record({ paths: fc.subarray([[0], [1], [0, 1], [2, 1, 0]], { minLength: 1 }), fares: anyFares }),
      { minLength: 1, maxLength: 2 },
    )
    .map((markets) => markets.map((sold, at) => ({ ...sold, market: ['A-B', 'A-C'][at] }))),
});

test.each(SYSTEMS)(
  'under %j no leg is oversold, only what is on sale is sold, and every passenger is counted',
  async (system) => {
    const setting = fc.tuple(
      fc.array(anyAirline, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(0.001, 1, 5),
      fc.constantFrom(...SYSTEMS),
    );
    await fc.assert(
      fc.asyncProperty(setting, async ([airlines, volume, rival]) => {
        const [market] = duopoly().markets;
        const competition = linked(
          duopoly({
            markets: [market, { ...market, name: 'A-C' }],
            airlines: airlines.map((each, name) => ({ ...each, name })),
          }),
        );
        const faults: string[] = [];
        const check: DepartureListener = (_, __, sales) => {
          let next = 0;
          for (const { legs, paths } of competition.airlines) {
            const left = legs.map(({ capacity }) => capacity);
            for (const { legs: taken, fares } of paths) {
              const { bookings, open, revenue } = sales[next++];
              const fareOf = (cell: number) => fares[cell % fares.length];
              for (const leg of taken) left[leg] -= sum(bookings);
              if (revenue !== sum(bookings.map((count, cell) => count * fareOf(cell).fare)))
                faults.push('revenue');
              if (bookings.some((count, cell) => count > 0 && open[cell] === 0))
                faults.push('sold while closed');
              if (
                open.some(
                  (share, cell) =>
                    !(share >= 0 && share <= Number(cell / fares.length < fareOf(cell).slices)),
                )
              )
                faults.push('open');
            }
            if (left.some((seats) => seats < 0)) faults.push('oversold');
          }
        };
        const outcome = await fly(
          competition,
          airlines.map((_, at) => (at ? rival : system)),
          4,
          { volume },
          check,
        );
        expect(faults).toEqual([]);
        expect(JSON.parse(JSON.stringify(outcome))).toEqual(outcome);
        for (const [at, { sold }] of outcome.airlines!.entries())
          expect(sum(outcome.airlines!.map(({ flownWith }) => flownWith[at]))).toBeCloseTo(sum(sold), 1);
      }),
      { seed: 7 + SYSTEMS.indexOf(system), numRuns: 4 },
    );
  },
);

test('an estimator that is alone finds the elasticity of the passengers, and beside a rival a higher one', async () => {
  const fares = [
    { class: 'Y', fare: 200 },
    { class: 'M', fare: 150 },
    { class: 'Q', fare: 100 },
  ];
  const believed = async (...names: string[]) => {
    const competition = linked(
      duopoly({
        variation: { all: 0, market: 0, segment: 0, dispersion: 1 },
        markets: [{ name: 'A-B', demand: [{ segment: 'leisure', passengers: 100, referenceFare: 100 }] }],
        airlines: names.map((name) => shuttleAirline(name, 500, fares)),
      }),
    );
    return (
      await fly(
        competition,
        names.map(() => 'frozen'),
        1,
        { warmUp: 600 },
      )
    ).airlines![0].elasticity!;
  };
  // Of 20,000 bookings at each fare, so that the share is known to about 0.005, and the elasticity to 0.01.
  const own = (1 - 2 ** (-0.5 / 0.6)) / 0.5;
  expect(Math.abs((await believed('Red')) - own)).toBeLessThan(0.04);
  expect(await believed('Red', 'Blue')).toBeGreaterThan(own + 0.04);
});
