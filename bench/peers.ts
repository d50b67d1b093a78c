import { spawnSync } from 'node:child_process';
import { hybridShape } from '../engine/inference/hybrid-only.js';
import { atLeast, duration, printTable, RATIO_HEADER, ratioRow } from './lib/report.js';
import { fromRoot } from './lib/timing.js';
import {
  BOOTSTRAP,
  checkAgreement,
  checkNearFilter,
  checkSameFilter,
  checkSameWeights,
  demand,
  departures,
  PARTICLES,
  timeBound,
  type Timed,
  timeEstimator,
  weighedParticles,
} from './lib/workload.js';

interface PeerAnswers {
  versions: string;
  timed: Partial<Record<string, Timed>>;
  /** Of the sample, by each particle filter that can be imported. */
  logWeights: Partial<Record<string, number[]>>;
}

const TURNS = Number(process.argv[2] ?? 3);
const sample = await weighedParticles();
const problem = {
  ...hybridShape(demand.model, 'pf'),
  state: demand.state,
  priorSd: demand.priorSd,
  driftSd: demand.drift.at(demand.state).sd,
  departures,
  particles: PARTICLES,
  sample: sample.particles,
};

/**
 * Runs the peers in every Python that has NumPy and SciPy, on one core, with the BLAS kernels that OpenBLAS picks by
 * itself.
 */
function runPeers(): PeerAnswers[] {
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...inherited } = process.env;
  const env = {
    ...inherited,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    MKL_NUM_THREADS: '1',
    JAX_PLATFORMS: 'cpu',
  };
  const input = JSON.stringify(problem, (_, value: unknown) =>
    value instanceof Float64Array ? [...value] : value,
  );
  return (process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3'])
    .filter((python) => spawnSync(python, ['-c', 'import numpy, scipy'], { env }).status === 0)
    .map((python) => {
      const { status, stdout, stderr } = spawnSync(python, [fromRoot('bench/peers/main.py')], {
        env,
        input,
        encoding: 'utf8',
      });
      if (status !== 0) throw new Error(`the peers failed in ${python}:\n${stderr}`);
      return JSON.parse(stdout) as PeerAnswers;
    });
}

const LOW_RANK = { form: 'low-rank', rounds: 100 } as const;

// The sides take turns, so that a slow minute of a shared machine does not fall on one alone.
const answers: PeerAnswers[] = [];
const turns: Timed[][] = [];
for (let turn = 0; turn < TURNS; turn++) {
  answers.push(...runPeers());
  turns.push([
    await timeEstimator('ukf', LOW_RANK),
    await timeBound(LOW_RANK),
    await timeEstimator('ukf'),
    await timeBound(),
    await timeEstimator('gamma', { rounds: 100 }),
    await timeEstimator(BOOTSTRAP),
  ]);
}
const fastest = (runs: Timed[]): Timed => runs.sort((a, b) => a.seconds - b.seconds)[0];
const [ukf, bound, denseUkf, denseBound, gamma, bootstrap] = turns[0].map((_, at) =>
  fastest(turns.map((turn) => turn[at])),
);
const rows: string[][] = [];

/** Against the peer's fastest run, once `check` has found that both gave the same answer. */
function compare(
  work: string,
  own: Timed,
  peer: string,
  target: number | null,
  check = checkNearFilter,
  per = 1,
): void {
  const other = fastest(answers.flatMap(({ timed }) => timed[peer] ?? []));
  if (!other) return void rows.push([work, duration(own.seconds / per), 'not importable', '', '', '']);
  check(work, own, other);
  rows.push(ratioRow(work, own.seconds / per, other.seconds / per, target === null ? null : atLeast(target)));
}

compare('UKF, against filterpy', ukf, 'filterpy', 200);
compare('UKF, against NumPy as in a textbook', ukf, 'textbookUkf', 6);
compare('UKF, against NumPy at its best', ukf, 'tunedUkf', 6);
compare('bound, against NumPy as in a textbook', bound, 'textbookBound', 7);
compare('bound, against NumPy at its best', bound, 'tunedBound', 7);
compare('dense UKF, against NumPy at its best', denseUkf, 'tunedUkf', 0.8, checkSameFilter);
compare('dense bound, against NumPy at its best', denseBound, 'tunedBound', 0.8, checkSameFilter);
// Two approximations of one posterior can only be asked to agree within its width.
compare("gamma, against filterpy's UKF", gamma, 'filterpy', 750, (work, own, other) =>
  checkAgreement(work, own.estimate, other.estimate, (index) => Math.sqrt(other.variances[index])),
);
/** Two collapsed clouds agree only roughly, so their likelihoods are compared on the same particles. */
function compareParticles(name: string, peer: string, target: number | null): void {
  function check(work: string, own: Timed, other: Timed): void {
    for (const { logWeights } of answers)
      if (logWeights[peer]) checkSameWeights(work, sample.logWeights, logWeights[peer]);
    checkAgreement(work, own.estimate, other.estimate, (index) => 7 * Math.sqrt(ukf.variances[index]));
  }
  compare(`bootstrap particle, against ${name}`, bootstrap, peer, target, check, PARTICLES);
}
compareParticles('particles', 'with_particles', 8);
compareParticles('a numba loop', 'numba_loop', 10);
compareParticles('numba at its best', 'numba_tuned', null);
compareParticles('JAX', 'with_jax', null);

printTable('Against Python (one core, per departure)', [RATIO_HEADER, ...rows]);
for (const versions of new Set(answers.map((answer) => answer.versions)))
  console.log(`Python with ${versions}`);
if (answers.length === 0) console.log('No Python here can import numpy and scipy. PYTHON names another.');
console.log();
