import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../engine/support/input-error.js';
import { parseWith } from '../engine/support/parse.js';
import { runArtifacts } from '../experiments/artifacts.js';
import { asBegun, isOfFirstRelease } from '../experiments/first-release.js';
import { obstaclesToGrowth, ONLY_GROWS, renumbering } from '../experiments/growth.js';
import { countSimulations } from '../experiments/plan.js';
import { FORMAT_VERSION, rowSchema, type SimulationRow } from '../experiments/row.js';
import { JOURNAL, journalLines, MANIFEST, manifestText } from '../experiments/run-files.js';
import { parseStoredStudy } from '../experiments/stored-study.js';
import type { Study } from '../experiments/study-fields.js';
import { summarize, type Summary } from '../experiments/summary.js';
import { causeOf } from './failure.js';
import { writeOutput } from './files.js';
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

const manifestSchema = z.object({ formatVersion: z.int(), study: z.unknown().optional() });
const finishedSchema = z.object({ provenance: z.object({ version: z.string(), seconds: z.number() }) });

export interface StoredRun {
  study: Study;
  isOfFirstRelease: boolean;
  rows: SimulationRow[];
  /** Lines of the journal that hold no simulation of this study, such as one cut short by a crash. */
  damagedLines: number;
  /** What computing them took. */
  seconds: number;
  /** Null until every simulation is there. */
  summary: Summary | null;
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const readIfThere = async (path: string): Promise<Buffer> =>
  existsSync(path) ? readFile(path) : Buffer.alloc(0);

async function readStudy(folder: string): Promise<Pick<StoredRun, 'study' | 'isOfFirstRelease'>> {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) throw new InputError(`is not the folder of a run: it has no ${MANIFEST}`, folder);
  const { formatVersion, study } = parseWith(
    manifestSchema,
    parseOrUndefined(await readFile(path, 'utf8')) ?? null,
    path,
  );
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `has format ${formatVersion}, from a newer fareloop; this one reads up to ${FORMAT_VERSION}. Upgrade to open it.`,
      path,
    );
  }
  return { study: parseStoredStudy(asBegun(study), path), isOfFirstRelease: isOfFirstRelease(study) };
}

function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf('\n', start);
    if (end < 0) end = bytes.length;
    if (end > start) yield bytes.toString('utf8', start, end);
  }
}

async function readRun(folder: string): Promise<StoredRun> {
  const manifest = await readStudy(folder);
  const { study } = manifest;
  // A run that was cut off as it grew has its new study, and rows with their old numbers.
  const renumber = renumbering(study);
  const byIndex = new Map<number, SimulationRow>();
  let damagedLines = 0;
  for (const line of linesOf(await readIfThere(join(folder, JOURNAL)))) {
    const stored = rowSchema.safeParse(parseOrUndefined(line)).data;
    const row = stored && renumber(stored);
    if (row) byIndex.set(row.index, row);
    else damagedLines++;
  }
  const rows = [...byIndex.values()];
  const earlier = finishedSchema.safeParse(
    parseOrUndefined(String(await readIfThere(join(folder, 'summary.json')))),
  ).data?.provenance;
  const noted = Number(String(await readIfThere(join(folder, SECONDS))));
  const seconds = Math.max(earlier?.seconds ?? 0, Number.isFinite(noted) ? noted : 0);
  const summary =
    rows.length === countSimulations(study) ? summarize(study, rows, seconds, earlier?.version) : null;
  return { ...manifest, rows, damagedLines, seconds, summary };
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
  const study: Study =
    stored.isOfFirstRelease && given.covariance === 'auto' ? { ...given, covariance: 'dense' } : given;
  if (manifestText(study) === manifestText(stored.study)) return { ...stored, study };
  const obstacles = obstaclesToGrowth(stored.study, study).join(', ');
  // A module that was mended before it gave any result leaves nothing behind to lose.
  if (obstacles && !(obstacles === 'modules' && stored.rows.length === 0))
    refuse(`holds a different study (it differs in ${obstacles}). ${ONLY_GROWS}`);
  // Without the field, the run is still known as one of the first release.
  const { covariance: _covariance, ...asFirstReleased } = study;
  await writeOutput(join(folder, MANIFEST), manifestText(stored.isOfFirstRelease ? asFirstReleased : study));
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
