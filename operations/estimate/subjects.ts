import type { HistoryFile } from '../../engine/files/history/history-file.js';
import type { State } from '../../engine/files/state.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import { nameKey } from '../../engine/support/text.js';

/** One market of the history or of the saved state. */
export interface Subject {
  name: string;
  market: Market;
  /** Its rows in the history. */
  entries: number[];
  /** Its line in the saved state. */
  line?: string;
}

/** The saved markets come first, so that one without news today is kept. */
export function listSubjects(
  file: HistoryFile,
  state: State | null,
  notify: (notice: string) => void,
): Omit<Subject, 'market'>[] {
  const recorded = [...file.markets()].map(([name, entries]) => ({ name, entries }));
  if (!state) return recorded;
  const saved = [...state.lines].map(([name, line]) => ({ name, line, entries: [] as number[] }));
  if (state.lines.has('') || recorded[0].name === '') {
    if (saved.length === 1 && recorded.length === 1) return [{ ...saved[0], entries: recorded[0].entries }];
    throw new InputError('and the history must both name their markets, or both hold one', state.source);
  }
  const byKey = new Map(saved.map((market) => [nameKey(market.name), market]));
  const added = recorded.filter(({ name }) => !byKey.has(nameKey(name)));
  for (const { name, entries } of recorded) Object.assign(byKey.get(nameKey(name)) ?? {}, { entries });
  if (added.length > 0) {
    const others = added.length > 1 ? ` and ${added.length - 1} more` : '';
    notify(`Not in ${state.source}, and so started from the prior: "${added[0].name}"${others}.`);
  }
  return [...saved, ...added];
}
