import { sum } from '../../support/sum.js';
import type { HiddenOffers } from './hidden-offers.js';
import type { Selling } from './selling.js';
import { LOAD_BINS, LOAD_STEP } from './timeline.js';

/** A class that was closed for less than this share of the demand is not mentioned. */
const LEAST_CLOSED = 0.005;
/** Beyond a limit, a class is open for no more than this share of the demand. */
const MOST_BEYOND = 0.03;
/** Limits are named where they account for this share of the closures, and each of two for the second share on its own. */
const EXPLAINED = 0.8;
const LEAST_OWN = 0.02;

/** Demand, [period][load]: all of it, and that which found the class closed. */
interface Closures {
  all: Float64Array;
  closed: Float64Array;
}

/** Of the state's lowest class. In any but state 1, a departure that is sold out does not count. */
function closuresOf(
  { selling: { timelines, periods }, courses, rates, lowest }: HiddenOffers,
  state: number,
): Closures {
  const all = new Float64Array(periods.length * LOAD_BINS);
  const closed = all.slice();
  for (const [departure, { period, load, days }] of timelines.entries()) {
    for (let step = 0; step < days.length; step++) {
      const [at, now] = [period[step], courses[departure][step]];
      if (now === 0 && state > 1) continue;
      const demand = days[step] * rates.pace[at] * rates.total[(periods[at].slice + 1) * lowest.length - 1];
      all[at * LOAD_BINS + load[step]] += demand;
      if (now < state) closed[at * LOAD_BINS + load[step]] += demand;
    }
  }
  return { all, closed };
}

/** The first level from which the class is always closed, or Infinity. A cell of level −1 does not count. */
function limitOf({ all, closed }: Closures, levels: number, levelOf: (cell: number) => number): number {
  const [met, refused] = [all, closed].map((demand) => {
    const sums = new Float64Array(levels);
    for (const [cell, value] of demand.entries()) if (levelOf(cell) >= 0) sums[levelOf(cell)] += value;
    return sums;
  });
  let [limit, beyond, open] = [Infinity, 0, 0];
  for (let level = levels - 1; level >= 0; level--) {
    if (met[level] === 0) continue;
    beyond += met[level];
    open += met[level] - refused[level];
    if (open > MOST_BEYOND * beyond) continue;
    if (refused[level] > 0.85 * met[level]) limit = level;
  }
  return limit;
}

function describe(name: string, closures: Closures, { periods }: Selling, soldOut: boolean): string[] {
  const { all, closed } = closures;
  if (!(sum(closed) > LEAST_CLOSED * sum(all))) return [];
  const [loadOf, periodOf] = [
    (cell: number) => cell % LOAD_BINS,
    (cell: number) => Math.floor(cell / LOAD_BINS),
  ];
  // A limit by day holds on empty departures too, and one by load before that day.
  const roughLoad = limitOf(closures, LOAD_BINS, loadOf);
  const period = limitOf(closures, periods.length, (cell) =>
    loadOf(cell) < roughLoad ? periodOf(cell) : -1,
  );
  const load = limitOf(closures, LOAD_BINS, (cell) => (periodOf(cell) < period ? loadOf(cell) : -1));
  const explained = sum(closed.filter((_, cell) => loadOf(cell) >= load - 1 || periodOf(cell) >= period));
  if (explained < EXPLAINED * sum(closed)) {
    const share = `${Math.max(1, Math.round((100 * sum(closed)) / sum(all)))}% of the customers`;
    return [soldOut ? `${share} came when all was sold` : `${name} was closed to ${share} by no fixed rule`];
  }
  // A limit that closes nothing but what the other does is only its shadow.
  const addsTo = (other: (cell: number) => boolean): boolean =>
    explained - sum(closed.filter((_, cell) => other(cell))) > LEAST_OWN * explained;
  const byDay = period < Infinity && addsTo((cell) => loadOf(cell) >= load - 1);
  const byLoad = load < Infinity && (!byDay || addsTo((cell) => periodOf(cell) >= period));
  const limits = [
    ...(byLoad ? [`at ${Math.round(100 * load * LOAD_STEP)}% full`] : []),
    ...(byDay ? [`${periods[period].opening} days before`] : []),
  ];
  return [`${soldOut ? 'sales stop' : `${name} closes`} ${limits.join(' or ')}`];
}

/** What was found, in a clause for each class, the cheapest first: "Q closes at 50% full or 28 days before". */
export function findingsOf(offers: HiddenOffers, classes: readonly { name: string }[]): string[] {
  const { selling, lowest } = offers;
  // A class closes when not even one seat is left in it.
  return lowest
    .flatMap((product, state) => {
      if (product % selling.sizes !== 0 || state === 0) return [];
      const { name } = classes[selling.sold[product / selling.sizes]];
      return describe(name, closuresOf(offers, state), selling, state === 1);
    })
    .reverse();
}
