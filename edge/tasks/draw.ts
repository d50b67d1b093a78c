import { sha256 } from 'hono/utils/crypto';
import { z } from 'zod';
import { parseWith } from '../../engine/support/parse.js';
import { runArtifacts } from '../../experiments/artifacts.js';
import { asBegun } from '../../experiments/first-release.js';
import { partialSummary } from '../../experiments/partial-summary.js';
import { planStudy } from '../../experiments/plan.js';
import { fitsPlan, FORMAT_VERSION, rowSchema, type SimulationRow } from '../../experiments/row.js';
import { JOURNAL, journalLines, MANIFEST, manifestText } from '../../experiments/run-files.js';
import { inPlanOrder } from '../../experiments/statistics/samples.js';
import type { Study } from '../../experiments/study-fields.js';
import { summarize, type Summary } from '../../experiments/summary.js';
import { Problem } from '../problem.js';
import { publicationSchema } from '../publication.js';
import type { Run } from '../run.js';
import { parseBoundedStudy, refuse, type Submission } from './admit.js';

export interface DrawnArtifact {
  name: string;
  contentType: string;
  content: Uint8Array;
  sha256: string;
}

/** With run.json and simulations.jsonl, the downloaded files make a folder that `report` and `publish` open. */
async function drawFolder(summary: Summary, rows: readonly SimulationRow[]): Promise<DrawnArtifact[]> {
  const files = [
    ...(await runArtifacts(summary, rows)),
    { name: MANIFEST, contentType: 'application/json', text: manifestText(summary.study) },
    { name: JOURNAL, contentType: 'application/jsonl', text: journalLines(inPlanOrder(rows)).join('') },
  ];
  return Promise.all(
    files.map(async ({ text, ...file }) => {
      const content = new TextEncoder().encode(text);
      return { ...file, content, sha256: (await sha256(content)) as string };
    }),
  );
}

/** A run as the store holds it, with each row as JSON. */
export interface StoredRun {
  run: Run;
  study: Study;
  rows: string[];
}

export const parseRows = (rows: string[]): SimulationRow[] =>
  rows.map((row) => parseWith(rowSchema, JSON.parse(row)));

export function drawRun({ run, study, rows: stored }: StoredRun): Promise<DrawnArtifact[]> {
  const rows = parseRows(stored);
  return drawFolder(summarize(study, rows, run.secondsSpent), rows);
}

export const summarizeSoFar = async ({ run, study, rows }: StoredRun): Promise<Summary> =>
  partialSummary(study, parseRows(rows), run.secondsSpent);

export function parseJson(body: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch (error) {
    throw new Problem(400, `The body is not valid JSON (${(error as Error).message})`);
  }
}

const envelopeSchema = publicationSchema.extend({
  study: z.unknown(),
  rows: z.custom<unknown[]>(Array.isArray, 'must be a list'),
});

export async function drawPublication({
  body,
  limits,
}: Submission): Promise<{ study: Study; total: number; drawn: DrawnArtifact[] }> {
  const input = parseJson(body);
  const { formatVersion } = parseWith(publicationSchema.pick({ formatVersion: true }), input);
  if (formatVersion > FORMAT_VERSION) {
    refuse(
      'formatVersion',
      `${formatVersion} is from a newer fareloop; this server reads up to ${FORMAT_VERSION}. Upgrade the server.`,
    );
  }
  const { provenance, ...given } = parseWith(envelopeSchema, input);
  const study = parseBoundedStudy(asBegun(given.study), limits);
  const plan = planStudy(study);
  if (given.rows.length !== plan.length)
    refuse('rows', `holds ${given.rows.length} simulations, and the study has ${plan.length}`);

  const seen = new Set<number>();
  const rows = given.rows.map((entry, at) => {
    const row = parseWith(rowSchema, entry, `rows[${at}]`);
    if (!fitsPlan(row, plan)) refuse(`rows[${at}]`, `is not simulation ${row.index} of this study`);
    if (seen.has(row.index)) refuse(`rows[${at}]`, `simulation ${row.index} stands twice`);
    seen.add(row.index);
    return row;
  });
  const summary = summarize(study, rows, provenance.seconds, provenance.version);
  return { study, total: plan.length, drawn: await drawFolder(summary, rows) };
}
