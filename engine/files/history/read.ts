import { InputError } from '../../support/input-error.js';
import type { Bytes } from '../decode.js';
import { HistoryFile } from './history-file.js';
import type { History, MarketLayout, ReadOptions } from './history.js';

/** The entries of a file that must hold one market. */
export function onlyMarket(file: HistoryFile): number[] {
  const markets = file.markets();
  const [[first, entries], second] = markets;
  if (!second) return entries;
  throw new InputError(
    `has ${markets.size} markets in its market column, such as "${first}" and "${second[0]}"; keep the rows of one. Only the estimate command takes many`,
    file.table.source,
  );
}

/** Reads and checks the history of one market, from CSV or .xlsx. */
export async function readHistory(
  bytes: Bytes,
  market: MarketLayout,
  options: ReadOptions = {},
): Promise<History> {
  const file = await HistoryFile.read(bytes, options);
  return { departures: file.departures(onlyMarket(file), market), notices: file.notices };
}
