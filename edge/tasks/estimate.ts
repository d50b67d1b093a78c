import { estimateHistory } from '../../engine/analysis/estimate/estimate.js';
import type { ReadOptions } from '../../engine/files/history/history.js';
import { readHistory } from '../../engine/files/history/read.js';
import type { Market } from '../../engine/model/market-fields.js';
import { parseMarket } from '../../engine/model/market.js';
import { parseEstimator } from '../../engine/parts/table.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { simulationCost } from '../../experiments/cost.js';
import { resolveMarket } from '../../experiments/markets.js';
import type { Backend } from '../../kernels/backend.js';
import type { Estimate } from '../components.js';
import { Problem } from '../problem.js';
import type { ServerLimits } from '../server-limits.js';
import { megabytes, parseUploaded, refuse } from './admit.js';

export interface Upload {
  /** A built-in market's name, or a file's content. */
  market: string | Uint8Array;
  history: Uint8Array;
  estimator: string;
  spelling: Pick<ReadOptions, 'dates' | 'decimal'>;
  describe: boolean;
  limits: ServerLimits;
}

const ALTERNATIVE = 'Use "fareloop estimate"';
/** Bookings, availability and what the reader derives from them. */
const BYTES_PER_CELL = 32;
/** A workbook takes about this many times its unpacked size while it is read. */
const WORKBOOK_GROWTH = 8;

/** Lays an error at the part of the form that caused it. */
async function blame<T>(field: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const issues = error.issues.map((issue) => ({
      ...issue,
      field: [field, issue.field].filter(Boolean).join('.'),
    }));
    throw new Problem(422, error.message, issues);
  }
}

async function readMarket({ market, limits }: Upload): Promise<Market> {
  if (typeof market === 'string') return resolveMarket(market);
  if (market.length > limits.studyBytes)
    throw new InputError(`is larger than this server's limit of ${limits.studyBytes >> 20} MB`, 'market');
  return parseMarket(await parseUploaded(market, 'market'), 'market');
}

export async function estimateUpload(upload: Upload, backend: Backend): Promise<Estimate> {
  const { estimateBytes, estimateSeconds } = upload.limits;
  const market = await blame('market', () => readMarket(upload));
  const choice = await blame('estimator', async () =>
    parseEstimator(await parseUploaded(new TextEncoder().encode(upload.estimator), 'estimator')),
  );
  const { bytes, seconds } = simulationCost({ departures: 1 }, market, choice);
  const cells = (market.sliceEdges.length - 1) * market.classes.length;
  const maxDepartures = Math.floor(
    Math.min(
      LIMITS.departures,
      estimateSeconds / seconds,
      (estimateBytes - bytes) / (BYTES_PER_CELL * cells),
    ),
  );
  if (maxDepartures < 1) {
    refuse(
      'estimator',
      `${choice.label} on this market is too much for this server, which allows ${megabytes(estimateBytes)} and ${estimateSeconds} s. ${ALTERNATIVE}`,
    );
  }
  const options = {
    ...upload.spelling,
    source: 'history',
    maxDepartures,
    maxWorkbookBytes: estimateBytes / WORKBOOK_GROWTH,
  };
  const history = await blame('history', () => readHistory(upload.history, market, options));
  const { name, classes, sliceEdges } = market;
  return {
    ...(await blame('market', () => estimateHistory(history, market, choice, backend))),
    ...(history.notices.length > 0 && { notices: [...history.notices] }),
    ...(upload.describe && {
      input: {
        market: name,
        classes: classes.map((each) => each.name),
        sliceEdges,
        departures: history.departures.length,
      },
    }),
  };
}
