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
  const inTime = (a: number, b: number): number => byCurve(a, b) || lead(b) - lead(a) || a - b;
  const sorted = entries.toSorted(inTime);
  const curves = new Int32Array(rows.table.length);
  for (let at = 1; at < sorted.length; at++)
    curves[sorted[at]] = curves[sorted[at - 1]] + Number(byCurve(sorted[at - 1], sorted[at]) !== 0);
  return { entries: sorted, sameCurve: (one, other) => curves[one] === curves[other] };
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
