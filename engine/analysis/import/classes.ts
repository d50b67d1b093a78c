import type { WrittenMarket } from '../../files/history/write.js';
import type { Column } from '../../files/table.js';
import { InputError, optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { nameKey } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { chooseBands } from './cuts.js';
import { bandsOf, type ImportOptions, type NamedFare } from './options.js';
import type { PerRow } from './rows.js';

export interface Classes {
  /** Highest fare first. */
  classes: WrittenMarket['classes'];
  classOf: PerRow;
  /** Where the classes are bands: the lowest price of each. */
  bands?: readonly number[];
}

/** The name of the one class of running totals that come without class or price. */
const ONLY_CLASS = 'all';

/** Each group's mean price for a seat, where it has one. Rounding hides the order in which the rows were added up. */
function meanPrices(
  { price, seats, nights }: Bookings,
  entries: Int32Array,
  groups: number,
  groupOf: PerRow,
): (number | undefined)[] {
  const sums = new Float64Array(groups);
  const counts = new Float64Array(groups);
  for (const entry of entries) {
    const weight = seats(entry) * nights(entry);
    if (weight <= 0 || Number.isNaN(price(entry))) continue;
    const group = groupOf(entry);
    sums[group] += weight * price(entry);
    counts[group] += weight;
  }
  return Array.from(sums, (sum, group) =>
    counts[group] > 0 ? Number((sum / counts[group]).toPrecision(9)) : undefined,
  );
}

/** A band holds the prices from its own figure up to the next higher one. An empty band's fare is its middle. */
function classesByBand(bookings: Bookings, entries: Int32Array, bands: readonly number[]): Classes {
  const classOf: PerRow = (entry) => {
    const price = bookings.price(entry);
    return bands.findIndex((band) => price >= band);
  };
  const classes = meanPrices(bookings, entries, bands.length, classOf).map((mean, index) => ({
    name: `from ${bands[index]}`,
    fare: mean ?? (bands[index] + (bands[index - 1] ?? bands[index])) / 2,
  }));
  return { classes, classOf, bands };
}

/** The fares that the options give a market, by the `nameKey` of the class. One that names the market goes first. */
export function givenFares({ fares = [] }: ImportOptions, market?: string): Map<string, NamedFare> {
  const own = fares.filter((each) => market !== undefined && nameKey(each.market ?? '') === nameKey(market));
  const shared = fares.filter((each) => each.market === undefined);
  return new Map([...shared, ...own].map((each) => [nameKey(each.name), each]));
}

function classesByName(bookings: Bookings, entries: Int32Array, column: Column, market?: string): Classes {
  const { table } = bookings.rows;
  const groups = new Map<string, number>();
  const groupOfText = new Map<number, number>();
  const names: string[] = [];
  for (const entry of entries) {
    if (groupOfText.has(column.code(entry))) continue;
    const name = column.text(entry);
    if (name.length > LIMITS.nameLength)
      throw table.fault(entry, column, `is longer than ${LIMITS.nameLength} characters`);
    if (!groups.has(nameKey(name))) groups.set(nameKey(name), names.push(name) - 1);
    if (names.length > LIMITS.classes)
      throw new InputError(
        `${column.heading} holds more classes than the limit of ${LIMITS.classes}; use ${optionName('bands')}`,
        table.source,
      );
    groupOfText.set(column.code(entry), groups.get(nameKey(name))!);
  }
  const groupOf: PerRow = (entry) => groupOfText.get(column.code(entry))!;
  const given = givenFares(bookings.options, market);
  for (const [key, { name }] of given) if (!groups.has(key)) names.push(name);
  if (names.length > LIMITS.classes)
    throw optionError('fares', `makes more classes than the limit of ${LIMITS.classes}`);
  const found = meanPrices(bookings, entries, names.length, groupOf).map(
    (mean, group): Classes['classes'][number] => {
      const fare = given.get(nameKey(names[group]))?.fare ?? mean;
      return fare === undefined ? { name: names[group] } : { name: names[group], fare };
    },
  );
  const classes = found.toSorted((a, b) => (b.fare ?? -1) - (a.fare ?? -1) || (a.name < b.name ? -1 : 1));
  const ranks = found.map((fareClass) => classes.indexOf(fareClass));
  return { classes, classOf: (entry) => ranks[groupOf(entry)] };
}

/** The classes of the market that `entries` make. */
export function findClasses(bookings: Bookings, entries: Int32Array, market?: string): Classes {
  const { rows, options, price, classColumn } = bookings;
  if (classColumn) return classesByName(bookings, entries, classColumn, market);
  if (options.price === undefined) return { classes: [{ name: ONLY_CLASS }], classOf: () => 0 };
  return classesByBand(bookings, entries, bandsOf(options, market) ?? chooseBands(rows.all(price, entries)));
}
