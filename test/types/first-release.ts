// Programs that compiled against the first release. They must go on compiling.
import {
  bound,
  type BoundAnswer,
  estimate,
  type EstimateAnswer,
  type Estimator,
  type EstimatorContext,
  loadMarket,
  type Market,
  optimize,
  type OptimizeAnswer,
  type OwnEstimator,
  type Run,
  type RunOptions,
  runStudy,
  simulate,
  type Study,
} from 'fareloop';

declare const [opaque, record, either, filled]: [object, Record<string, unknown>, string | object, Study];

const written = {
  markets: ['domestic'],
  estimators: ['ukf', { type: 'mle', window: 5 }],
  availability: 'exact',
};
const frozen = {
  markets: ['domestic'],
  estimators: ['se'],
  sweep: { setting: 'drift', values: [1, 2] },
} as const;
const options: RunOptions = { onProgress: (done, total) => done / total };

export const runs: Promise<Run>[] = [
  runStudy('quick', options),
  runStudy(written),
  runStudy(frozen),
  runStudy(opaque),
  runStudy(record),
  runStudy(either),
  runStudy(JSON.parse('{}')),
  runStudy(filled),
  runStudy({ ...filled, seed: 2 }),
  runStudy({
    markets: [loadMarket('domestic')],
    estimators: ['ukf'],
    volumes: { low: 0.5 },
    jump: { factor: 2 },
  }),
];

export const size = (study: Study): number =>
  study.replications * study.departures * study.markets.length + study.estimators[0].label.length;

function create({ initialEstimate, model, uncertainty, workspace }: EstimatorContext): Estimator {
  const belief = workspace.createGaussian(model.size);
  return { estimate: initialEstimate, belief, update: () => void uncertainty.at(0, 0) };
}
const loose: OwnEstimator = {
  options: { rate: 1 },
  create: (context, { rate }) => (Number(rate), create(context)),
};
const typed: OwnEstimator<{ rate: number }> = { options: { rate: 1 }, create };
await runStudy(written, { estimators: { loose, typed, bare: { create } } });

const history: string = await simulate('domestic', {
  departures: 3,
  seed: 1,
  availability: 'exact',
  estimator: 'se',
});
const shared = {
  estimator: { type: 'pf', particles: 10 },
  dates: 'day-first',
  onNotice: console.log,
} as const;
export const estimated: EstimateAnswer = await estimate(new Uint8Array(), 'domestic', shared);
export const bounded: BoundAnswer = await bound(history, 'domestic', shared);
export const markets: Market[] = ['domestic'].map(loadMarket);
export const plans: OptimizeAnswer[] = await Promise.all(markets.map(optimize));
export type Estimated = Awaited<ReturnType<typeof estimate>>['estimate'];
