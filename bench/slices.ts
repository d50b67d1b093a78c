import { simulationStart } from '../engine/inference/bound/start.js';
import type { Block } from '../engine/model/block.js';
import { describeDemand } from '../engine/model/demand/demand.js';
import type { Market } from '../engine/model/market-fields.js';
import { reshaped } from '../test/helpers/forms.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { secondsOf } from './lib/timing.js';
import { departures, market, timeBound, timeEstimator } from './lib/workload.js';

// The steady state comes first, so that its time includes the compiler's warming up, as a command's would.
const starts: string[][] = [];
for (const [slices, classes] of [
  [266, 14],
  [61, 64],
  [400, 64],
]) {
  const demand = describeDemand(reshaped(market, slices, classes));
  const seconds = await secondsOf(() => simulationStart(demand).root?.());
  const { size } = demand.model;
  starts.push([
    `${slices} × ${classes}`,
    `${size}`,
    duration(seconds),
    ...verdict(seconds, atMost(Math.ceil(size / 4000), ' s')),
  ]);
}
printTable('The steady state, with its root', [
  ['slices × classes', 'parameters', 'time', 'target', ''],
  ...starts,
]);

/** Ten times the slices, evenly spaced, with the same demand in all. */
function withTenfoldSlices(from: Market): Market {
  const split = ({ independent, volume, elasticity }: Block): Block => ({
    independent: independent.flatMap((row) =>
      Array.from({ length: 10 }, () => row.map((value) => value / 10)),
    ),
    volume: volume.flatMap((value) => Array.from({ length: 10 }, () => value / 10)),
    elasticity,
  });
  const count = 10 * (from.sliceEdges.length - 1);
  const sliceEdges = Array.from({ length: count + 1 }, (_, edge) =>
    Math.round((from.sliceEdges[0] * (count - edge)) / count),
  );
  return {
    ...from,
    sliceEdges,
    demand: split(from.demand),
    driftSd: split(from.driftSd),
    priorSd: from.priorSd && split(from.priorSd),
  };
}

const sliced = withTenfoldSlices(market);
const spread = (values: Float64Array): Float64Array => {
  const classes = market.classes.length;
  return Float64Array.from(
    { length: 10 * values.length },
    (_, cell) => values[Math.floor(cell / classes / 10) * classes + (cell % classes)],
  );
};
const slicedDepartures = departures.map(({ bookings, open, lowest }) => ({
  bookings: spread(bookings).map((count) => count / 10),
  open: spread(open),
  lowest: spread(lowest),
}));

type Timer = typeof timeBound;
const estimator =
  (type: string): Timer =>
  (settings) =>
    timeEstimator(type, settings);
const rows: string[][] = [];
for (const [name, time, steady, most] of [
  ['ukf, from a diagonal prior', estimator('ukf'), false, 15],
  ['ukf, from the steady state', estimator('ukf'), true, 15],
  ['bound, from a diagonal prior', timeBound, false, 15],
  ['bound, from the steady state', timeBound, true, 15],
  ['gamma', estimator('gamma'), false, 12],
  ['mle', estimator('mle'), false, 12],
  ['pf', estimator('pf'), false, 12],
] as const) {
  const rounds = name === 'pf' ? 2 : 10;
  const { seconds } = await time({ form: 'low-rank', steady, rounds: 5 * rounds });
  const more = await time({
    form: 'low-rank',
    steady,
    rounds,
    on: { market: sliced, departures: slicedDepartures },
  });
  const ratio = more.seconds / seconds;
  rows.push([
    name,
    `${duration(seconds)} → ${duration(more.seconds)}`,
    `${figure(ratio)}×`,
    ...verdict(ratio, atMost(most)),
  ]);
}
printTable('Ten times the slices', [['one update of', 'time', 'ratio', 'target', ''], ...rows]);
