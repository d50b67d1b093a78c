/* The snapshots of one market, departure and class, which make a booking curve. */
import type { Column } from '../../files/table.js';
import type { Bookings } from './bookings.js';
import { nameNumbers } from './markets.js';

export interface Series {
  /** Curve by curve, and within each the earliest first. */
  entries: Int32Array;
  sameCurve(one: number, other: number): boolean;
}

/** `apart` is a further column that tells curves apart. */
export function inSeries(
  { rows, day, lead, markets, classColumn }: Bookings,
  entries = rows.entries,
  apart?: Column,
): Series {
  const [classOf, partOf] = [classColumn, apart].map((column) => (column ? nameNumbers(column) : () => 0));
  const byCurve = (a: number, b: number): number =>
    markets.of(a) - markets.of(b) || day(a) - day(b) || classOf(a) - classOf(b) || partOf(a) - partOf(b);
  return {
    entries: entries.toSorted((a, b) => byCurve(a, b) || lead(b) - lead(a) || a - b),
    sameCurve: (one, other) => byCurve(one, other) === 0,
  };
}

/** The columns of a few names that no option reads, the likeliest to tell markets apart first. */
export function namingColumns({ rows, columns }: Bookings): Column[] {
  const { markets, cabin, status } = columns.roles;
  return [...new Set([...markets.flat(), ...cabin, ...status])].map((sample) =>
    columns.glanced(rows.table, sample),
  );
}

export const withMarketColumn = ({ options }: Bookings, headings: string): string =>
  options.marketColumn === undefined ? headings : `${options.marketColumn},${headings}`;
