import { z } from 'zod';
import type { Imported } from '../../engine/analysis/import/import.js';
import type { Preview } from '../../engine/analysis/import/preview.js';
import type { WrittenDeparture, WrittenMarket } from '../../engine/files/history/write.js';
import { sum } from '../../engine/support/sum.js';

const classesSchema = z.array(z.object({ name: z.string(), fare: z.number().optional() }));

const bandsSchema = z.array(z.number()).optional();

const summarySchema = z.object({
  rows: z.int(),
  rowsUsed: z.int(),
  leftOut: z.array(z.object({ reason: z.string(), rows: z.int(), firstRow: z.int() })),
  departures: z.int().describe('Of all markets together.'),
  first: z.string(),
  last: z.string(),
  sliceEdges: z.array(z.int()),
  classes: classesSchema.describe('With their mean prices. Of many markets, the names alone.'),
  bookings: z.int().describe('Seats or room nights, with those that were cancelled later.'),
  cancellations: z.int().optional(),
  noShows: z.int().optional(),
  asOf: z.string().optional(),
  bands: bandsSchema.describe('Where the classes are bands, and the same in all markets.'),
  markets: z
    .array(z.object({ name: z.string(), departures: z.int(), classes: classesSchema, bands: bandsSchema }))
    .optional(),
  notices: z.array(z.string()),
  warnings: z.array(z.string()).describe('The notices that call for action.'),
});

export type ImportSummary = z.infer<typeof summarySchema>;

/**
 * What `importBookings` made of a file. `history` is the text of the history, as CSV.
 *
 * @example
 * const { history, notices }: ImportAnswer = await importBookings(file, { departure: 'flown', booked: 'sold', price: 'paid' });
 */
export type ImportAnswer = ImportSummary & { history: string };

/**
 * What `importBookings` sees in a file, when it is asked for a `preview`.
 *
 * @example
 * const { preview }: ImportPreview = await importBookings(file, { preview: true });
 */
export interface ImportPreview {
  preview: Preview;
  notices: string[];
  warnings: string[];
}

export const importAnswerSchema = summarySchema
  .partial()
  .required({ notices: true })
  .extend({
    history: z.string().optional().describe('The history, as CSV.'),
    preview: z
      .object({
        kind: z.enum(['bookings', 'history']),
        columns: z.array(z.string()),
        rows: z.array(z.array(z.string())),
        proposed: z.record(z.string(), z.union([z.string(), z.boolean()])),
        missing: z.array(z.string()),
        markets: z.array(z.string()).optional(),
      })
      .optional()
      .describe('With the option preview, this and the notices are the whole answer.'),
  });

const byDay = (a: string, b: string): number => Number(a) - Number(b) || (a < b ? -1 : 1);

const namesOfClasses = (markets: readonly WrittenMarket[]): { name: string }[] =>
  [...new Set(markets.flatMap(({ classes }) => classes.map(({ name }) => name)))].map((name) => ({ name }));

export function summaryOf({ markets, asOf, rowsUsed, leftOut, notices, warnings }: Imported): ImportSummary {
  const departures = markets.flatMap((market) => market.departures);
  const total = (countsOf: (departure: WrittenDeparture) => Float64Array): number =>
    sum(departures.map((departure) => countsOf(departure).reduce((all, count) => all + count, 0)));
  const ends = markets
    .flatMap((market) => [market.departures[0].label, market.departures.at(-1)!.label])
    .sort(byDay);
  const [{ bands }] = markets;
  return {
    rows: rowsUsed + sum(leftOut.map(({ rows }) => rows)),
    rowsUsed,
    leftOut,
    departures: departures.length,
    first: ends[0],
    last: ends.at(-1)!,
    sliceEdges: [...markets[0].sliceEdges],
    classes: markets.length > 1 ? namesOfClasses(markets) : [...markets[0].classes],
    bookings: total(({ bookings }) => bookings),
    ...(departures[0].cancellations && {
      cancellations: total(({ cancellations }) => cancellations!),
      noShows: total(({ noShows }) => noShows!),
    }),
    ...(asOf !== undefined && { asOf }),
    ...(bands && markets.every((market) => String(market.bands) === String(bands)) && { bands: [...bands] }),
    ...(markets[0].name !== undefined && {
      markets: markets.map((market) => ({
        name: market.name!,
        departures: market.departures.length,
        classes: [...market.classes],
        ...(market.bands && { bands: [...market.bands] }),
      })),
    }),
    notices,
    warnings,
  };
}
