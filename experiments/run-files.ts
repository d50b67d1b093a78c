import { FORMAT_VERSION, type SimulationRow } from './row.js';
import type { Study } from './study-fields.js';

// The two files that a run can be resumed and redrawn from.

export const MANIFEST = 'run.json';
export const JOURNAL = 'simulations.jsonl';

export const manifestText = (study: Partial<Study>): string =>
  `${JSON.stringify({ formatVersion: FORMAT_VERSION, study }, null, 2)}\n`;

export const journalLines = (rows: readonly SimulationRow[]): string[] =>
  rows.map((row) => `${JSON.stringify(row)}\n`);
