import type { Form } from '../engine/inference/belief/form.js';
import { hybridShape } from '../engine/inference/hybrid-only.js';
import type { Backend } from '../kernels/backend.js';
import { ReferenceGaussian } from '../kernels/reference/gaussian.js';
import { ReferenceLowRank } from '../kernels/reference/low-rank.js';
import { referenceLogLikelihood } from '../kernels/reference/particles.js';
import { PlainBootstrap } from './lib/plain-bootstrap.js';
import { atLeast, atMost, printTable, RATIO_HEADER, ratioRow } from './lib/report.js';
import { bestOf, secondsOf } from './lib/timing.js';
import {
  BOOTSTRAP,
  checkNearFilter,
  checkSameFilter,
  checkSameWeights,
  demand,
  departures,
  PARTICLES,
  timeBound,
  timeEstimator,
  wasm,
  weighedParticles,
} from './lib/workload.js';

const backend: Backend = {
  ...wasm,
  open: () => ({
    ...wasm.open(),
    createGaussian: (size) => new ReferenceGaussian(size),
    createLowRank: (spec) => new ReferenceLowRank(spec),
  }),
};
const shape = hybridShape(demand.model, 'pf');
const { size } = demand.model;

const [ukf, plainUkf] = [await timeEstimator('ukf'), await timeEstimator('ukf', { backend, rounds: 2 })];
const [bound, plainBound] = [await timeBound(), await timeBound({ backend, rounds: 2 })];
checkSameFilter('the UKF and its reference', ukf, plainUkf);
checkSameFilter('the bound and its reference', bound, plainBound);
const lowRank = await timeEstimator('ukf', { form: 'low-rank', rounds: 100 });
// The plain low-rank update takes over a second.
const few = {
  form: 'low-rank',
  rounds: 1,
  on: { market: demand.market, departures: departures.slice(0, 3) },
} as const;
checkNearFilter(
  'the low-rank UKF and its reference',
  await timeEstimator('ukf', few),
  await timeEstimator('ukf', { ...few, backend }),
);
checkNearFilter('the UKF in both forms', lowRank, ukf);
const { particles, logWeights } = await weighedParticles();
const plainWeights = logWeights.map((_, at) =>
  referenceLogLikelihood(
    shape,
    Float64Array.from(particles.slice(at * size, (at + 1) * size)),
    departures[0],
  ),
);
checkSameWeights('the kernels and plain JavaScript', logWeights, plainWeights);

const perParticle = async (choice: object): Promise<number> =>
  (await timeEstimator(choice)).seconds / PARTICLES;
const bootstrap = await perParticle(BOOTSTRAP);
const plainBootstrap = await bestOf(5, async () => {
  const filter = new PlainBootstrap(shape, demand.state, demand.priorSd ?? demand.state, PARTICLES);
  const { sd } = demand.drift.at(demand.state);
  return (
    (await secondsOf(() => departures.forEach((departure) => filter.step(departure, sd)))) /
    departures.length /
    PARTICLES
  );
});

async function jumpsRow(type: string, form: Form): Promise<string[]> {
  const settings = { form, steady: true, rounds: form === 'dense' ? 5 : 200 };
  const [plain, watching] = [
    await timeEstimator(type, settings),
    await timeEstimator({ type, jumps: 0.01 }, settings),
  ];
  const name = type === 'ukf' ? `${form} UKF` : type;
  return ratioRow(`${name}, against itself with jumps`, plain.seconds, watching.seconds, atMost(2));
}

printTable('Against plain JavaScript, and against each other (one core, per departure)', [
  RATIO_HEADER,
  ratioRow('dense UKF, against ml-matrix', ukf.seconds, plainUkf.seconds, atLeast(10)),
  ratioRow('dense bound, against ml-matrix', bound.seconds, plainBound.seconds, atLeast(10)),
  ratioRow('bootstrap particle, against plain JavaScript', bootstrap, plainBootstrap, atLeast(4)),
  ratioRow(
    'bootstrap particle, against a guided one',
    bootstrap,
    await perParticle({ ...BOOTSTRAP, proposal: 'guided' }),
    atMost(4),
  ),
  ratioRow('low-rank UKF, against the dense one', lowRank.seconds, ukf.seconds, atLeast(6)),
  ratioRow(
    'gamma, against the dense UKF',
    (await timeEstimator('gamma', { rounds: 100 })).seconds,
    ukf.seconds,
    atLeast(15),
  ),
  await jumpsRow('ukf', 'low-rank'),
  await jumpsRow('ukf', 'dense'),
  await jumpsRow('gamma', 'low-rank'),
]);
