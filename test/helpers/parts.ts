import type { Parts } from '../../engine/parts/parts.js';
import { backend } from './estimators.js';
import { small } from './markets.js';
import { planStudy } from '../../experiments/plan.js';
import { runSimulations } from '../../experiments/simulate.js';
import { parseStudy } from '../../experiments/study.js';

export const base = { markets: [small], replications: 1, departures: 12, burnIn: 4 };
export const labelled = (...choices: object[]) =>
  choices.map((choice, at) => ({ type: 'ukf', label: `e${at}`, ...choice }));

export async function rowsOf(
  change: object,
  { alone = false, parts }: { alone?: boolean; parts?: Parts } = {},
) {
  const study = parseStudy({ ...base, ...change }, undefined, parts);
  const indices = planStudy(study).map(({ index }) => index);
  const rows = [];
  for (const batch of alone ? indices.map((index) => [index]) : [indices])
    rows.push(...(await runSimulations(study, batch, backend, undefined, parts)));
  return rows.map((row) => ({ ...row, index: 0, estimator: '', estimatorSeconds: 0 }));
}

export const everyPart = labelled(
  { pool: 2 },
  { type: 'gamma', pool: 4, assumedDissimilarity: 0.1 },
  { policy: 'thompson', control: 'emsr-b' },
  { policy: 'information', control: 'emsr-b-transformed' },
  { policy: 'information', model: 'logit' },
  { type: 'mle', model: 'logit' },
  { type: 'pf', particles: 20, model: 'logit', pool: 2 },
  { type: 'q-forecast' },
);
