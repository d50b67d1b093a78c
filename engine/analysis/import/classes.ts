import type { MarketLayout } from '../../files/history/history.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { nameKey } from '../../support/text.js';
import type { Bookings } from './bookings.js';

export interface Classes {
  /** Highest fare first. */
  classes: MarketLayout['classes'];
  classOf(entry: number): number;
}

/** Each group's mean price, or NaN. Rounding hides the order in which the rows were added up. */
function meanPrices(bookings: Bookings, groups: number, groupOf: (entry: number) => number): number[] {
  const sums = new Float64Array(groups);
  const counts = new Float64Array(groups);
  for (const entry of bookings.entries) {
    const group = groupOf(entry);
    sums[group] += bookings.price(entry);
    counts[group]++;
  }
  return Array.from(sums, (sum, group) => Number((sum / counts[group]).toPrecision(9)));
}

/** A band holds the prices from its own figure up to the next higher one. An empty band's fare is its middle. */
export function classesByBand(bookings: Bookings, bands: readonly number[]): Classes {
  const classOf = (entry: number): number => bands.findIndex((band) => bookings.price(entry) >= band);
  const classes = meanPrices(bookings, bands.length, classOf).map((mean, index) => ({
    name: `from ${bands[index]}`,
    fare: Number.isNaN(mean) ? (bands[index] + (bands[index - 1] ?? bands[index])) / 2 : mean,
  }));
  return { classes, classOf };
}

export function classesByName(bookings: Bookings, heading: string): Classes {
  const { table } = bookings;
  const column = table.required(heading);
  const groups = new Map<string, number>();
  const groupOfText = new Map<number, number>();
  const names: string[] = [];
  for (const entry of bookings.entries) {
    if (groupOfText.has(column.code(entry))) continue;
    const name = column.text(entry);
    if (name.length > LIMITS.nameLength)
      throw table.fault(entry, column, `is longer than ${LIMITS.nameLength} characters`);
    if (!groups.has(nameKey(name))) groups.set(nameKey(name), names.push(name) - 1);
    if (names.length > LIMITS.classes)
      throw new InputError(
        `${column.heading} holds more classes than the limit of ${LIMITS.classes}; use --bands`,
        table.source,
      );
    groupOfText.set(column.code(entry), groups.get(nameKey(name))!);
  }
  const groupOf = (entry: number): number => groupOfText.get(column.code(entry))!;
  const found = meanPrices(bookings, names.length, groupOf).map((fare, group) => ({
    name: names[group],
    fare,
  }));
  const classes = found.toSorted((a, b) => b.fare - a.fare || (a.name < b.name ? -1 : 1));
  const ranks = found.map((fareClass) => classes.indexOf(fareClass));
  return { classes, classOf: (entry) => ranks[groupOf(entry)] };
}
