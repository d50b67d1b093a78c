import type { AvailabilityRecords } from '../../files/availability-records.js';
import { dayLabel } from '../../files/dates.js';
import type { Bytes } from '../../files/decode.js';
import type { WrittenMarket } from '../../files/history/write.js';
import { lookAlikes } from '../../files/look-alikes.js';
import type { Schedule } from '../../files/schedule.js';
import { optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { type InferEach, inferOpen, recordOpen } from './availability.js';
import { readExport, understand } from './bookings.js';
import { type CheckSize, countMarkets } from './count-markets.js';
import { interpret } from './interpret.js';
import type { ImportOptions } from './options.js';
import { suspectResult } from './result-checks.js';
import { describeLeftOut, type LeftOut } from './rows.js';

export interface Imported {
  /** One without a name, unless the options name a column of markets. `bands` are there where the classes are bands. */
  markets: (WrittenMarket & { bands?: readonly number[] })[];
  /** The day that the history shows. */
  asOf?: string;
  rowsUsed: number;
  leftOut: LeftOut[];
  /** The gravest first. They tell of the rows left out too. */
  notices: string[];
  /** The notices that call for action. */
  warnings: string[];
}

/** What an export does not hold itself: read from a table of the user's, or to be inferred. */
export interface SideTables {
  schedule?: Schedule | 'infer';
  availability?: AvailabilityRecords | 'infer';
}

export interface ImportHooks {
  checkSize: CheckSize;
  /** Is awaited between long steps, and may throw to stop them. */
  pause(): Promise<void>;
  inferEach: InferEach;
}

export const isWarning = (notice: string): boolean => notice.startsWith('Warning');

/** Counts a list of bookings by market, departure, slice and class, in one pass over the file. */
export async function importHistory(
  bytes: Bytes,
  options: ImportOptions,
  { schedule, availability }: SideTables,
  { checkSize, pause, inferEach }: ImportHooks,
): Promise<Imported> {
  if (schedule && options.everyDay)
    throw optionError('everyDay', `cannot be used with ${optionName('schedule')}`);
  const { table, columns } = await readExport(bytes, options);
  const interpreted = interpret(understand(table, columns));
  const { bookings } = interpreted;
  const { rows, asOf, classColumn } = bookings;
  await pause();
  const { counting, markets, suspicions } = countMarkets(interpreted, schedule, checkSize);
  if (availability === 'infer') await inferOpen(counting, markets, inferEach);
  else if (availability) recordOpen(counting, markets, availability);
  const suspected = [...interpreted.suspicions, ...suspicions, ...suspectResult(bookings, markets)].map(
    ({ notice }) => notice,
  );
  const notices = [
    ...rows.warnings(),
    ...rows.leftOut.map(describeLeftOut),
    ...rows.table.notices,
    ...rows.notices,
    ...lookAlikes('classes', classColumn ? rows.textsOf(classColumn) : []),
    ...lookAlikes('markets', bookings.markets.names),
    ...suspected,
  ].sort((a, b) => Number(isWarning(b)) - Number(isWarning(a)));
  return {
    markets: markets.map(({ name, classes, bands, sliceEdges, departures }) => ({
      name,
      classes,
      bands,
      sliceEdges,
      departures,
    })),
    asOf: asOf === undefined ? undefined : dayLabel(asOf, bookings.days.departure.dated),
    rowsUsed: rows.used,
    leftOut: rows.leftOut,
    notices,
    warnings: notices.filter((notice) => isWarning(notice) || suspected.includes(notice)),
  };
}
