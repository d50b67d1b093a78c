import { z } from 'zod';
import { type Bytes, decodePieces, evenPieces, filledLines } from '../engine/files/decode.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { parseWith } from '../engine/support/parse.js';
import { asBegun } from './first-release.js';
import { renumbering } from './growth.js';
import { FORMAT_VERSION, rowSchema, type SimulationRow } from './row.js';
import { parseStoredStudy } from './stored-study.js';
import type { Study } from './study-fields.js';

// The two files that a run can be resumed and redrawn from.

export const MANIFEST = 'run.json';
export const JOURNAL = 'simulations.jsonl';

export const manifestText = (study: Partial<Study>): string =>
  `${JSON.stringify({ formatVersion: FORMAT_VERSION, study }, null, 2)}\n`;

export const journalLines = (rows: readonly SimulationRow[]): string[] =>
  rows.map((row) => `${JSON.stringify(row)}\n`);

export function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const manifestSchema = z.object({ formatVersion: z.int(), study: z.unknown().optional() });

/** A run's study as it was begun, and as it is `stored`. A summary will do as well as a manifest. */
export async function readManifest(
  bytes: Bytes,
  source?: string,
): Promise<{ study: Study; stored: unknown }> {
  let text = '';
  for await (const piece of decodePieces(evenPieces(bytes))) {
    text += piece;
    if (text.length > LIMITS.runDocumentCharacters)
      throw new InputError(`is too large to be a ${MANIFEST}`, source);
  }
  const manifest = parseOrUndefined(text);
  if (manifest === undefined) throw new InputError(`is not valid JSON, as a run's ${MANIFEST} is`, source);
  const { formatVersion, study: stored } = parseWith(manifestSchema, manifest, source);
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `has format ${formatVersion}, from a newer fareloop; this one reads up to ${FORMAT_VERSION}. Upgrade to open it.`,
      source,
    );
  }
  return { study: parseStoredStudy(asBegun(stored), source), stored };
}

export interface Journal {
  rows: SimulationRow[];
  /** Lines that hold no simulation of this study, such as one cut short by a crash. */
  damagedLines: number;
}

export async function readJournal(bytes: Bytes, study: Study, source?: string): Promise<Journal> {
  // A run that was cut off as it grew has its new study, and rows with their old numbers.
  const renumber = renumbering(study);
  const byIndex = new Map<number, SimulationRow>();
  let damagedLines = 0;
  const endless = (): Error => new InputError('has a line that never ends', source);
  for await (const line of filledLines(bytes, LIMITS.runDocumentCharacters, endless)) {
    const stored = line.endsWith('}') ? rowSchema.safeParse(parseOrUndefined(line)).data : undefined;
    const row = stored && renumber(stored);
    if (row) byIndex.set(row.index, row);
    else damagedLines++;
  }
  return { rows: [...byIndex.values()], damagedLines };
}
