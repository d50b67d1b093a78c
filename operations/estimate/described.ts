import { z } from 'zod';
import { layoutOf } from '../../engine/analysis/fit/layout.js';
import { tooThin } from '../../engine/analysis/fit/thin.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import type { GivenMarkets } from '../support/inputs.js';

/** A market of the history that was left out, so that the others could go on. */
export interface Skipped {
  name: string;
  reason: string;
}

export const skippedSchema = z.array(z.object({ name: z.string(), reason: z.string() })).optional();

export const skipNotice = ({ name, reason }: Skipped): string => `Left out the market "${name}": ${reason}.`;

/** Gives each of a history's markets its description. One that is too thin for `fit` need not have any. */
export async function describeMarkets<Listed extends { name: string; entries: number[] }>(
  listed: readonly Listed[],
  file: HistoryFile,
  markets: GivenMarkets,
): Promise<{ subjects: (Listed & { market: Market })[]; skipped: Skipped[] }> {
  const subjects = [];
  const skipped: Skipped[] = [];
  for (const each of listed) {
    const { name, entries } = each;
    try {
      subjects.push({ ...each, market: await markets.find(name) });
    } catch (error) {
      const mayLack = error instanceof InputError && entries.length > 0 && skipped.length < listed.length - 1;
      const reason =
        mayLack && !('line' in each) && tooThin(file.departures(entries, layoutOf(file, { entries })));
      if (!reason) throw error;
      skipped.push({ name, reason });
    }
  }
  return { subjects, skipped };
}

export const countDepartures = (file: HistoryFile, entries: readonly number[]): number =>
  new Set(entries.map((entry) => file.dayOf(entry))).size;

/** The days from a history's first departure to its last. */
export function daySpan({ days }: HistoryFile): number {
  const sorted = days.values.filter(Number.isFinite).sort();
  return sorted.at(-1)! - sorted[0];
}
