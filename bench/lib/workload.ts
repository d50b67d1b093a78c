import { readFileSync } from 'node:fs';
import { readHistory } from '../../engine/files/history/read.js';
import type { Form } from '../../engine/inference/belief/form.js';
import { Bound } from '../../engine/inference/bound/bound.js';
import { historyStart, simulationStart } from '../../engine/inference/bound/start.js';
import type { Estimator } from '../../engine/inference/estimator.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import type { Market } from '../../engine/model/market-fields.js';
import { parseMarket } from '../../engine/model/market.js';
import { createEstimator } from '../../engine/parts/create-estimator.js';
import { parseEstimator } from '../../engine/parts/table.js';
import { type Backend, withWorkspace, type Workspace } from '../../kernels/backend.js';
import type { Observation } from '../../kernels/observation.js';
import { randomKey } from '../../kernels/random.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { bestOf, fromRoot, secondsOf } from './timing.js';

// Every comparison runs on the domestic market and its reference history of 30 departures.
export const market = parseMarket(
  JSON.parse(readFileSync(fromRoot('test/reference/domestic/market.json'), 'utf8')),
);
export const { departures } = await readHistory(
  readFileSync(fromRoot('test/reference/domestic/history.csv')),
  market,
);
export const demand = describeDemand(market);
export const wasm = createWasmBackend();

export interface Timed {
  /** Of one departure: predict and update. */
  seconds: number;
  estimate: number[];
  variances: number[];
}

interface Settings {
  backend?: Backend;
  rounds?: number;
  /** Dense unless it is given. */
  form?: Form;
  /** Whether to start from the steady state, as a study does, in place of the market's prior. */
  steady?: boolean;
  on?: { market: Market; departures: readonly Observation[] };
}

type Learner = Pick<Estimator, 'estimate' | 'predict' | 'update' | 'variances'>;

async function timeLearner(
  create: (workspace: Workspace) => Promise<Learner>,
  settings: Settings,
): Promise<Timed> {
  const { backend = wasm, rounds = 20, on = { departures } } = settings;
  const answer = { estimate: [0], variances: [0] };
  const seconds = await bestOf(rounds, () =>
    withWorkspace(backend, async (workspace) => {
      const learner = await create(workspace);
      const elapsed = await secondsOf(async () => {
        for (const [index, departure] of on.departures.entries()) {
          if (index > 0) learner.predict?.();
          await learner.update(departure);
        }
      });
      const variances = new Float64Array(learner.estimate.length);
      learner.variances?.(variances);
      Object.assign(answer, { estimate: [...learner.estimate], variances: [...variances] });
      return elapsed / on.departures.length;
    }),
  );
  return { seconds, ...answer };
}

export async function startEstimator(
  choice: unknown,
  workspace: Workspace,
  from = demand,
  uncertainty = historyStart(from),
): Promise<Estimator> {
  const start = { initialEstimate: from.state, uncertainty, workspace, key: randomKey(1) };
  return createEstimator(parseEstimator(choice), from, start);
}

function startOf({ on, form = 'dense', steady }: Settings) {
  const from = on ? describeDemand(on.market) : demand;
  return { from, uncertainty: (steady ? simulationStart : historyStart)(from, form) };
}

export function timeEstimator(choice: unknown, settings: Settings = {}): Promise<Timed> {
  const { from, uncertainty } = startOf(settings);
  return timeLearner((workspace) => startEstimator(choice, workspace, from, uncertainty), settings);
}

export function timeBound(settings: Settings = {}): Promise<Timed> {
  const { from, uncertainty } = startOf(settings);
  const { model, state, drift } = from;
  return timeLearner(async (workspace) => {
    const bound = new Bound(model, uncertainty, workspace);
    return {
      estimate: state,
      predict: () => bound.predict(drift.at(state)),
      update: (departure) => bound.update(state, departure),
      variances: (out) => bound.variances(out),
    };
  }, settings);
}

/** A time means nothing unless both sides gave the same answer. */
export function checkAgreement(
  what: string,
  own: ArrayLike<number>,
  other: ArrayLike<number>,
  allowed: (index: number) => number,
): void {
  const far = Array.from(own).findIndex(
    (value, index) => !(Math.abs(value - other[index]) <= allowed(index)),
  );
  if (far >= 0) throw new Error(`${what} disagree at entry ${far}: ${own[far]} against ${other[far]}`);
}

export function checkSameFilter(what: string, own: Timed, other: Timed): void {
  checkAgreement(
    `the estimates of ${what}`,
    own.estimate,
    other.estimate,
    (index) => 1e-6 * own.estimate[index],
  );
  checkAgreement(
    `the variances of ${what}`,
    own.variances,
    other.variances,
    (index) => 1e-6 * own.variances[index],
  );
}

/** What a low-rank covariance promises: means within 0.005 standard deviations, and those within 0.2%. */
export function checkNearFilter(what: string, own: Timed, other: Timed): void {
  const [ownSd, sd] = [own, other].map(({ variances }) => variances.map(Math.sqrt));
  checkAgreement(`the estimates of ${what}`, own.estimate, other.estimate, (index) => 0.005 * sd[index]);
  checkAgreement(`the standard deviations of ${what}`, ownSd, sd, (index) => 0.002 * sd[index]);
}

export const PARTICLES = 1000;
export const BOOTSTRAP = { type: 'pf', proposal: 'prior', particles: PARTICLES };

/** Some particles and their log weights after the first departure, against which another likelihood can be checked. */
export const weighedParticles = (): Promise<{ particles: number[]; logWeights: number[] }> =>
  withWorkspace(wasm, async (workspace) => {
    const filter = await startEstimator({ ...BOOTSTRAP, particles: 50, resampleBelow: 0 }, workspace);
    await filter.update(departures[0]);
    const saved = (await filter.save?.()) ?? {};
    return { particles: Array.from(saved.particles), logWeights: Array.from(saved.logWeights) };
  });

export function checkSameWeights(what: string, own: number[], other: number[]): void {
  const largest = Math.max(...other);
  checkAgreement(
    `the log weights of ${what}`,
    own,
    other.map((value) => value - largest),
    () => 1e-3,
  );
}
