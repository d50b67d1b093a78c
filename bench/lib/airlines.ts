import type { AvailabilityKind } from '../../engine/control/availability.js';
import type { Departure } from '../../engine/files/history/history.js';
import { writeHistory } from '../../engine/files/history/write.js';
import { defineEstimator, type EstimatorDefinition } from '../../engine/inference/estimator.js';
import type { Market } from '../../engine/model/market-fields.js';
import { builtInParts, parseEstimator } from '../../engine/parts/table.js';
import { runLoop } from '../../engine/simulation/loop.js';
import { ReplicationTruth } from '../../engine/simulation/replication-truth.js';
import { createScenario, type Replication } from '../../engine/simulation/scenario.js';
import type { Backend } from '../../kernels/backend.js';
import { exp } from '../../kernels/portable-math.js';
import { Random } from '../../kernels/random.js';

/** Those that misjudge plan for the true demand, at this many times its elasticity. The others learn by a UKF that knows the market. */
export const AIRLINES = {
  sound: { type: 'ukf' },
  cheap: { type: 'misjudging', times: 2 },
  dear: { type: 'misjudging', times: 0.5 },
  limits: { type: 'ukf', control: 'emsr-b' },
} as const;
export type Airline = keyof typeof AIRLINES;

/** The standard deviation of the logarithm of a misjudged elasticity, from one departure to the next. */
const WAVERING = 0.25;
/** An airline's own loss is its mean over this many departures, the last. */
const JUDGED = 20;

export interface Course {
  airline: Airline;
  departures: number;
  availability: AvailabilityKind;
  seed: number;
}

/** The true state at each departure. It does not depend on what was sold, so it can be drawn again. */
export function trueStates(replication: Replication, departures: number): Float64Array[] {
  const truth = new ReplicationTruth(replication);
  return Array.from({ length: departures }, (_, departure) => {
    if (departure > 0) truth.drift(departure - 1);
    return truth.state.slice();
  });
}

const misjudging = (states: readonly Float64Array[], times: number): EstimatorDefinition =>
  defineEstimator({
    options: {},
    hasEfficiency: false,
    create({ model, key }) {
      const estimate = new Float64Array(model.size);
      const random = new Random(key);
      let departure = 0;
      function predict(): void {
        estimate.set(states[Math.min(departure++, states.length - 1)]);
        const factor = times * exp(WAVERING * random.normal());
        for (let index = model.levelSize; index < model.size; index++) estimate[index] *= factor;
      }
      predict();
      return { estimate, predict, update() {} };
    },
  });

/** An airline's history file, the last true state, and the percentage of revenue that the airline itself loses. */
export async function flyAirline(market: Market, course: Course, backend: Backend) {
  const { departures, availability, seed } = course;
  const { times = 1, ...choice }: { type: string; times?: number } = AIRLINES[course.airline];
  const world = { scenario: createScenario(market), names: [seed, market.name, 'regret'], availability };
  const states = trueStates({ ...world, estimators: [] }, departures);
  const parts = {
    ...builtInParts,
    estimators: { ...builtInParts.estimators, misjudging: misjudging(states, times) },
  };
  const recorded: Departure[] = [];
  const [outcome] = await runLoop(
    [{ ...world, estimators: [parseEstimator(choice, parts)] }],
    { departures, burnIn: departures - JUDGED },
    backend,
    (day, [{ bookings, open, lowest }]) => {
      recorded.push({
        label: String(day + 1),
        day,
        bookings: bookings.slice(),
        open: open.slice(),
        lowest: lowest.slice(),
      });
    },
    parts,
  );
  return {
    history: [...writeHistory({ departures: recorded }, market)].join(''),
    state: states.at(-1)!,
    ownLoss: 100 * (1 - outcome.expectedRevenue / outcome.perfectExpectedRevenue),
  };
}
