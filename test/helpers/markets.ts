import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { type Block, scaleBlock } from '../../engine/model/block.js';
import type { Market } from '../../engine/model/market-fields.js';
import { marketSchema, parseMarket } from '../../engine/model/market.js';
import { createObservation, deriveLowest } from '../../engine/model/observation.js';
import type { Observation } from '../../kernels/observation.js';
import { fromRoot } from './command.js';

export const referenceJson = (name: string) =>
  JSON.parse(readFileSync(fromRoot(`test/reference/${name}`), 'utf8'));

/** Three slices of four classes, with a priorSd. */
export const small: Market = parseMarket(referenceJson('small/market.json'));
export const domestic: Market = parseMarket(referenceJson('domestic/market.json'));

export const zeroLike = (block: Block) => scaleBlock(block, 0, 0);

/** `small` with independent demand alone. */
export const smallWithoutVolumes: Market = {
  ...small,
  demand: { ...small.demand, volume: [0, 0, 0] },
  driftSd: { ...small.driftSd, volume: [0, 0, 0] },
  priorSd: { ...small.priorSd!, volume: [0, 0, 0] },
};

export function observationOf(bookings: number[][], open: number[][]): Observation {
  const observation = createObservation(open.flat().length);
  observation.bookings.set(bookings.flat());
  observation.open.set(open.flat());
  deriveLowest(observation, open[0].length);
  return observation;
}

/** A departure of `small` with closed, part-open, booked and unbooked cells. */
export const smallDeparture = observationOf(
  [
    [0, 3, 8, 0],
    [1, 0, 12, 0],
    [2, 1, 0, 1],
  ],
  [
    [1, 1, 1, 0],
    [1, 1, 0.87, 0],
    [1, 1, 0.53, 0.1],
  ],
);

const between = (least: number, most: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);
const orZero = (value: fc.Arbitrary<number>) =>
  fc.oneof({ arbitrary: value, weight: 4 }, { arbitrary: fc.constant(0), weight: 1 });
const listOf = <T>(length: number, item: fc.Arbitrary<T>) =>
  fc.array(item, { minLength: length, maxLength: length });
const falling = (most: number, maxLength: number) =>
  fc
    .uniqueArray(fc.integer({ min: 1, max: most }), { minLength: 1, maxLength })
    .map((values) => values.sort((a, b) => b - a));

/** Small valid markets, many of them awkward: thin, crowded, with parameters that are zero or never drift. */
export const anyMarket: fc.Arbitrary<Market> = fc
  .tuple(falling(400, 5), falling(20, 6), fc.constantFrom(0.01, 1, 30))
  .chain(([edges, steps, level]) => {
    const block = (scale: number, elasticity: number) =>
      fc.record({
        independent: listOf(edges.length, listOf(steps.length, orZero(between(0, scale * level)))),
        volume: listOf(edges.length, orZero(between(0, 5 * scale * level))),
        elasticity: listOf(3, orZero(between(0, elasticity))),
      });
    return fc.record({
      name: fc.constant('random'),
      capacity: fc.integer({ min: 1, max: 60 }),
      classes: fc.constant(steps.map((step) => ({ name: `C${step}`, fare: 25 * step }))),
      sliceEdges: fc.constant([...edges, 0]),
      referenceFare: between(100, 400),
      demand: block(1, 3),
      driftSd: block(0.1, 0.05),
      priorSd: block(1, 0.5),
    });
  })
  .filter((market) => marketSchema.safeParse(market).success);
