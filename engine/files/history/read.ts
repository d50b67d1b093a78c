import { InputError } from '../../support/input-error.js';
import type { Bytes } from '../decode.js';
import { HistoryFile } from './history-file.js';
import type { History, ReadOptions, SeatedLayout } from './history.js';

/** The entries of a file that must hold one market. */
export function onlyMarket(file: HistoryFile): number[] {
  const markets = file.markets();
  const [[first, entries], second] = markets;
  if (!second) return entries;
  throw new InputError(
    `has ${markets.size} markets in its market column, such as "${first}" and "${second[0]}"; keep the rows of one`,
    file.table.source,
  );
}

/** Reads and checks the history of one market, from CSV or .xlsx. */
export async function readHistory(
  bytes: Bytes,
  market: SeatedLayout,
  options: ReadOptions = {},
): Promise<History> {
  const file = await HistoryFile.read(bytes, options);
  return { departures: file.departures(onlyMarket(file), market), asOf: file.asOf, notices: file.notices };
}
