import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../engine/support/input-error.js';
import { runArtifacts } from '../experiments/artifacts.js';
import { asContinued, asStored } from '../experiments/first-release.js';
import { obstaclesToGrowth, ONLY_GROWS } from '../experiments/growth.js';
import { countSimulations } from '../experiments/plan.js';
import type { SimulationRow } from '../experiments/row.js';
import {
  JOURNAL,
  type Journal,
  journalLines,
  MANIFEST,
  manifestText,
  parseOrUndefined,
  readJournal,
  readManifest,
} from '../experiments/run-files.js';
import type { Study } from '../experiments/study-fields.js';
import { summarize, type Summary } from '../experiments/summary.js';
import type { GivenFile } from '../operations/support/inputs.js';
import { causeOf } from './failure.js';
import { streamInput, writeOutput } from './files.js';
import { lockFolder } from './folder-lock.js';

/** The wall time of all sittings so far. */
const SECONDS = 'seconds.txt';

const OWN_FILES = [
  SECONDS,
  JOURNAL,
  'summary.json',
  'simulations.csv',
  'results.csv',
  'differences.csv',
  'curves.csv',
  'report.html',
  'figures',
];

const finishedSchema = z.object({ provenance: z.object({ version: z.string(), seconds: z.number() }) });

export interface StoredRun extends Journal {
  study: Study;
  /** The study as the manifest has it, which tells what release began it. */
  stored: unknown;
  /** What computing them took. */
  seconds: number;
  /** Null until every simulation is there. */
  summary: Summary | null;
}

const readIfThere = async (path: string): Promise<Buffer> =>
  existsSync(path) ? readFile(path) : Buffer.alloc(0);

/** The manifest and the journal. */
export function runFiles(folder: string): GivenFile[] {
  if (!existsSync(join(folder, MANIFEST)))
    throw new InputError(`is not the folder of a run: it has no ${MANIFEST}`, folder);
  return [MANIFEST, JOURNAL].map((name) => {
    const source = join(folder, name);
    return { bytes: existsSync(source) ? streamInput(source, Infinity) : new Uint8Array(0), source };
  });
}

async function readRun(folder: string): Promise<StoredRun> {
  const [manifest, journal] = runFiles(folder);
  const { study, stored } = await readManifest(manifest.bytes, manifest.source);
  const { rows, damagedLines } = await readJournal(journal.bytes, study, journal.source);
  const earlier = finishedSchema.safeParse(
    parseOrUndefined(String(await readIfThere(join(folder, 'summary.json')))),
  ).data?.provenance;
  const noted = Number(String(await readIfThere(join(folder, SECONDS))));
  const seconds = Math.max(earlier?.seconds ?? 0, Number.isFinite(noted) ? noted : 0);
  const summary =
    rows.length === countSimulations(study) ? summarize(study, rows, seconds, earlier?.version) : null;
  return { study, stored, rows, damagedLines, seconds, summary };
}

/** A run that has all of its simulations, or an InputError that says how to get there. */
export async function readFinishedRun(folder: string): Promise<{ summary: Summary; rows: SimulationRow[] }> {
  const { summary, rows } = await readRun(folder);
  if (!summary)
    throw new InputError(
      `holds only ${rows.length} of its simulations; run the study again to finish it`,
      folder,
    );
  return { summary, rows };
}

export async function writeArtifacts(
  folder: string,
  summary: Summary,
  rows: readonly SimulationRow[],
): Promise<void> {
  for (const { name, text } of await runArtifacts(summary, rows)) await writeOutput(join(folder, name), text);
}

export interface RunFolder extends StoredRun {
  store(rows: readonly SimulationRow[]): void;
  close(): Promise<void>;
}

async function claim(folder: string, given: Study): Promise<StoredRun> {
  const refuse = (reason: string): never => {
    throw new InputError(`${reason}; choose another --out`, folder);
  };
  if (!existsSync(join(folder, MANIFEST))) {
    const foreign = OWN_FILES.find((name) => existsSync(join(folder, name)));
    if (foreign) refuse(`already holds a ${foreign} that is not from this study`);
    await writeOutput(join(folder, MANIFEST), manifestText(given));
  }
  const stored = await readRun(folder);
  const study = asContinued(given, stored.stored);
  if (manifestText(study) === manifestText(stored.study)) return { ...stored, study };
  const obstacles = obstaclesToGrowth(stored.study, study).join(', ');
  // A module that was mended before it gave any result leaves nothing behind to lose.
  if (obstacles && !(obstacles === 'modules' && stored.rows.length === 0))
    refuse(`holds a different study (it differs in ${obstacles}). ${ONLY_GROWS}`);
  await writeOutput(join(folder, MANIFEST), manifestText(asStored(study, stored.stored)));
  return { ...(await readRun(folder)), study };
}

/** Takes a folder for one run of `study`: a new one, or one whose simulations all belong to it. */
export async function openRunFolder(folder: string, study: Study): Promise<RunFolder> {
  const release = await lockFolder(folder);
  const close = (): Promise<void> => release().catch(() => {});
  const stored = await claim(folder, study).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  const journal = join(folder, JOURNAL);
  // This stores new numbers, and keeps the next row from continuing a line that was cut short.
  await writeOutput(journal, journalLines(stored.rows));
  const opened = performance.now();
  const held: RunFolder = {
    ...stored,
    store(rows) {
      held.seconds = Math.round(1000 * stored.seconds + performance.now() - opened) / 1000;
      try {
        appendFileSync(journal, journalLines(rows).join(''));
        writeFileSync(join(folder, SECONDS), `${held.seconds}\n`);
      } catch (error) {
        throw new Error(`cannot write ${journal}: ${causeOf(error)}`, { cause: error });
      }
      stored.rows.push(...rows);
    },
    close,
  };
  return held;
}
