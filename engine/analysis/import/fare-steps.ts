/*
 * Prices that are published fares stay the same until they are changed, either from some departure on or from some day
 * of sale on. The mean of such prices was never charged, so the history gets the fare that each cell met.
 */
import { type Bookings, soldOn } from './bookings.js';
import type { Classes } from './classes.js';
import type { PerRow } from './rows.js';

const MOST_STEPS = 50;
/** Fewer rows at one price could be in order by chance. */
const LEAST_ROWS = 6;

interface Step {
  price: number;
  first: number;
  last: number;
  rows: number;
}

/** Each class's prices in the order of `timeOf`, unless two of a class overlap in time. */
function stepsOver(
  timeOf: PerRow,
  { price }: Bookings,
  entries: Int32Array,
  { classes, classOf }: Classes,
): Step[][] | undefined {
  const byPrice = classes.map(() => new Map<number, Step>());
  for (const entry of entries) {
    const [paid, time, steps] = [price(entry), timeOf(entry), byPrice[classOf(entry)]];
    if (Number.isNaN(paid)) continue;
    const step =
      steps.get(paid) ?? steps.set(paid, { price: paid, first: time, last: time, rows: 0 }).get(paid)!;
    if (steps.size > MOST_STEPS) return undefined;
    step.first = Math.min(step.first, time);
    step.last = Math.max(step.last, time);
    step.rows++;
  }
  const ordered = byPrice.map((steps) => [...steps.values()].sort((a, b) => a.first - b.first));
  const changed = ordered.filter((steps) => steps.length > 1);
  const inOrder = (steps: Step[]): boolean =>
    steps.every((step, at) => step.first < step.last && step.first >= (steps[at - 1]?.last ?? -Infinity));
  const borneOut = changed.some((steps) => steps.every(({ rows }) => rows >= LEAST_ROWS));
  return borneOut && changed.every(inOrder) ? ordered : undefined;
}

/** [slice][class] for a departure: the fares in force when each slice ended. Undefined unless fares changed in steps. */
export function findFareSteps(
  bookings: Bookings,
  entries: Int32Array,
  classes: Classes,
  sliceEdges: readonly number[],
): ((day: number) => Float64Array) | undefined {
  if (!bookings.classColumn) return undefined;
  const byDeparture = stepsOver(bookings.day, bookings, entries, classes);
  const steps = byDeparture ?? stepsOver((entry) => soldOn(bookings, entry), bookings, entries, classes);
  if (!steps) return undefined;
  return (day) =>
    Float64Array.from(
      sliceEdges.slice(1).flatMap((closing) => {
        const time = byDeparture ? day : day - closing;
        return steps.map(
          (ofClass) => (ofClass.findLast(({ first }) => first <= time) ?? ofClass[0])?.price ?? NaN,
        );
      }),
    );
}
