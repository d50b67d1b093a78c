import { HistoryFile } from '../../engine/files/history/history-file.js';
import type { History, MarketLayout, ReadOptions } from '../../engine/files/history/history.js';
import { readHistory } from '../../engine/files/history/read.js';
import { LIMITS } from '../../engine/support/limits.js';
import type { Context } from './context.js';
import type { GivenFile } from './inputs.js';

type Spelling = Pick<ReadOptions, 'dates' | 'decimal'>;

/** Bookings, availability and what the reader derives from them. */
const BYTES_PER_CELL = 48;
/** A workbook takes about this many times its unpacked size while it is read. */
const WORKBOOK_GROWTH = 3;

const cellsOf = ({ classes, sliceEdges }: MarketLayout): number => (sliceEdges.length - 1) * classes.length;

/** The memory that a history's departures take. */
export const historyBytes = (departures: number, layout: MarketLayout): number =>
  departures * cellsOf(layout) * BYTES_PER_CELL;

/** How to read a table. On a server the reader stops where the budget's memory would end. */
export function readOptions(
  { source }: GivenFile,
  { dates, decimal }: Spelling,
  { budget }: Context,
  layout?: MarketLayout,
): ReadOptions {
  if (!budget) return { source, dates, decimal };
  const affordable = layout ? Math.floor(budget.bytes / historyBytes(1, layout)) : Infinity;
  return {
    source,
    dates,
    decimal,
    maxDepartures: Math.min(LIMITS.departures, affordable),
    maxWorkbookBytes: budget.bytes / WORKBOOK_GROWTH,
  };
}

/** Reads a history that may hold many markets. Its notices are complete once they have been laid out. */
export const openHistory = (file: GivenFile, spelling: Spelling, context: Context): Promise<HistoryFile> =>
  HistoryFile.read(file.bytes, readOptions(file, spelling, context));

/** Reads the history of one market, and passes on the reader's notices. */
export async function loadHistory(
  file: GivenFile,
  layout: MarketLayout,
  spelling: Spelling,
  context: Context,
): Promise<History> {
  const history = await readHistory(file.bytes, layout, readOptions(file, spelling, context, layout));
  for (const notice of history.notices) context.notify(notice);
  return history;
}
