import { type Command, InvalidArgumentError, Option } from 'commander';
import { layoutOf, type LayoutOptions } from '../engine/analysis/fit/layout.js';
import { DATE_ORDERS } from '../engine/files/dates.js';
import { HistoryFile } from '../engine/files/history/history-file.js';
import type { Departure, History, MarketLayout, ReadOptions } from '../engine/files/history/history.js';
import { onlyMarket, readHistory } from '../engine/files/history/read.js';
import { DECIMAL_MARKS } from '../engine/files/numbers.js';
import { LIMITS } from '../engine/support/limits.js';
import { streamInput } from './files.js';
import { notify } from './output.js';

export type Spelling = Pick<ReadOptions, 'dates' | 'decimal'>;

/** Gives a command the table that it reads, and the flags that settle how that is spelled. */
export const withTable = (command: Command, name = 'history', description = 'a history'): Command =>
  command
    .argument(`<${name}>`, `${description}, as CSV or .xlsx`)
    .addOption(new Option('--dates <order>', 'how to read 03/04/2026').choices(DATE_ORDERS))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234 and 1.234').choices(DECIMAL_MARKS));

export const streamTable = (path: string): AsyncIterable<Uint8Array> => streamInput(path, LIMITS.tableBytes);

export async function loadHistory(path: string, market: MarketLayout, spelling: Spelling): Promise<History> {
  const history = await readHistory(streamTable(path), market, { ...spelling, source: path });
  history.notices.forEach(notify);
  return history;
}

/** A history that has no market yet, with the slices and classes that it implies. */
export async function loadBareHistory(
  path: string,
  options: Spelling & LayoutOptions,
): Promise<{ departures: Departure[]; layout: MarketLayout }> {
  const file = await HistoryFile.read(streamTable(path), { ...options, source: path });
  const entries = onlyMarket(file);
  const { notices, ...layout } = layoutOf(file, options);
  const departures = file.departures(entries, layout);
  [...file.notices, ...notices].forEach(notify);
  return { departures, layout };
}

export function parseFare(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e12) return Number(text);
  throw new InvalidArgumentError('Expected a fare above 0.');
}

export const faresOption = (): Option =>
  new Option('--fares <list>', "fares in place of the history's fare column: Y=270,B=233").argParser((text) =>
    text.split(',').map((pair) => {
      const at = pair.lastIndexOf('=');
      if (at < 0) throw new InvalidArgumentError('Expected classes with their fares, such as Y=270,B=233.');
      return { name: pair.slice(0, at), fare: parseFare(pair.slice(at + 1)) };
    }),
  );
