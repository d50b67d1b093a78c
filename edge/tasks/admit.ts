import { decodeText } from '../../engine/files/decode.js';
import { parseDocument } from '../../engine/files/document.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { parseWith } from '../../engine/support/parse.js';
import { sum } from '../../engine/support/sum.js';
import { resolveCompetition } from '../../experiments/competition/competitions.js';
import { rivalsAsSweep, rivalsOf } from '../../experiments/competition/rivals.js';
import { resolveMarket } from '../../experiments/markets.js';
import { countSimulations, type StudySize, studySize } from '../../experiments/plan.js';
import { type Study, studyFields } from '../../experiments/study-fields.js';
import { parseStudy } from '../../experiments/study.js';
import { marketEntries } from '../../experiments/subjects.js';
import { countVariants } from '../../experiments/sweep.js';
import { Problem } from '../problem.js';
import type { ServerLimits } from '../server-limits.js';

export interface Submission {
  body: Uint8Array;
  limits: ServerLimits;
}

const SPLIT = 'Split the study, or use "fareloop run"';

export function refuse(field: string, message: string): never {
  throw new InputError([{ field, message }]);
}

/** `parseDocument`, for what a server can afford. */
export async function parseUploaded(bytes: Uint8Array, source: string): Promise<unknown> {
  try {
    if (bytes.length > LIMITS.uploadedYamlBytes) JSON.parse(decodeText(bytes));
  } catch (error) {
    const reason = (error as Error).message;
    throw new InputError(
      `is not valid JSON (${reason}), and YAML is read up to ${LIMITS.uploadedYamlBytes >> 10} KB`,
      source,
    );
  }
  return parseDocument(bytes, source);
}

export const parseBody = (body: Uint8Array): Promise<unknown> =>
  parseUploaded(body, 'The body').catch((error: unknown) => {
    throw error instanceof InputError ? new Problem(400, error.message) : error;
  });

/** Each market is checked once for a steady state, and once against every estimator at every swept value. */
function refuseSlowCheck(study: Study, { marketParameters }: ServerLimits): void {
  const parameters = (markets: Study['markets']): number =>
    markets
      .map(resolveMarket)
      .reduce((sum, { sliceEdges, classes }) => sum + sliceEdges.length * classes.length, 0);
  const entries = marketEntries(study);
  const field = study.networks ? 'networks' : 'markets';
  const spelledOut = parameters(entries.filter((market) => typeof market !== 'string'));
  if (spelledOut > marketParameters)
    refuse(
      field,
      `have about ${spelledOut} parameters together; this server takes ${marketParameters}. ${SPLIT}`,
    );
  const variants = countVariants(study).estimators;
  const most = Math.floor((LIMITS.studyEntries * marketParameters) / parameters(entries));
  if (most === 0)
    refuse(field, `have ${entries.length} markets, which is more than this server takes. ${SPLIT}`);
  if (variants > most)
    refuse(
      'estimators',
      `make ${variants} variants with the sweep; for these markets this server takes ${most}. ${SPLIT}`,
    );
}

/** The cost of each path of a competition is worked out for every estimator against every rival. */
function refuseSlowPairings(study: Study, { marketParameters }: ServerLimits): void {
  const cells = (study.competitions ?? [])
    .map(resolveCompetition)
    .flatMap(({ competition }) =>
      competition.markets.map(({ products }) => products.length * competition.sliceEdges.length),
    );
  const pairings = countVariants(study).estimators * Math.max(1, rivalsOf(study).length);
  const most = Math.floor((LIMITS.studyEntries * marketParameters) / sum(cells));
  if (most === 0) refuse('competitions', `have more paths and fares than this server takes. ${SPLIT}`);
  if (pairings > most)
    refuse(
      'estimators',
      `make ${pairings} pairings with the rivals; for these competitions this server takes ${most}. ${SPLIT}`,
    );
}

/** `parseStudy`, once it is clear that checking the markets against the estimators will be quick. */
export function parseBoundedStudy(input: unknown, limits: ServerLimits): Study {
  const fields = rivalsAsSweep(parseWith(studyFields, input));
  const count = countSimulations(fields);
  if (count > limits.simulations) {
    refuse(
      'replications',
      `makes ${count} simulations; this server takes ${limits.simulations} in a run. ${SPLIT}`,
    );
  }
  refuseSlowCheck(fields, limits);
  refuseSlowPairings(fields, limits);
  return parseStudy(input);
}

/** A valid study that this server can store and draw, with its size. `placeStudy` says who can compute it. */
export async function admitStudy({ body, limits }: Submission): Promise<{ study: Study; size: StudySize }> {
  const study = parseBoundedStudy(await parseBody(body), limits);
  return { study, size: studySize(study) };
}
