import { observeFlight } from '../../engine/control/availability.js';
import { flightsSpec } from '../../engine/control/control.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import { createObservation } from '../../engine/model/observation.js';
import { resolveMarket } from '../../experiments/markets.js';
import { type Backend, withWorkspace } from '../../kernels/backend.js';
import type { Proposal } from '../../kernels/cloud.js';
import { sampleCloud, sampleFlight } from '../backend-check.js';

/** A kind of cloud, on `domestic`. */
export interface Trial {
  particles: number;
  proposal: Proposal;
  jitter: boolean;
}

export interface Speed {
  /** Of one particle's departure, with its share of a flight and of the resampling. */
  seconds: number;
  /** In the cloud that was timed. */
  particles: number;
}

/** On a GPU a larger cloud is only more chunks of this size. */
const MOST_PARTICLES = 65_536;
const LEAST_PARTICLES = 256;
const PARAMETERS = 333;
const GROWTH = 8;
/** A backend that takes this long over a departure is busy, and a larger cloud would show nothing new. */
const BUSY_SECONDS = 0.1;
/** The first compiles the shaders. */
const DEPARTURES = 3;

export const LARGEST_TRIAL: Trial = { particles: MOST_PARTICLES, proposal: 'prior', jitter: true };

/** The trial that stands for a cloud: as many floats, to the nearest power of two. */
export function trialFor(cloud: Trial, parameters: number): Trial {
  const alike = 2 ** Math.round(Math.log2((cloud.particles * parameters) / PARAMETERS));
  return { ...cloud, particles: Math.max(LEAST_PARTICLES, Math.min(MOST_PARTICLES, alike)) };
}

function timeDeparture(backend: Backend, { particles, proposal, jitter }: Trial): Promise<number> {
  return withWorkspace(backend, async (workspace) => {
    const demand = describeDemand(resolveMarket('domestic'));
    const flight = sampleFlight(demand, 1);
    const flights = await workspace.createFlights(flightsSpec(demand.market, 1));
    const cloud = await workspace.createCloud({
      ...sampleCloud(demand, particles, 0.1),
      jitter: jitter ? 0.9 : 0,
    });
    const observation = createObservation(flight.sales.open.length);
    const [mean, variance] = [demand.state.slice(), demand.state.slice()];
    let best = Infinity;
    for (let step = 1; step <= DEPARTURES; step++) {
      const started = performance.now();
      await flights.fly([flight]);
      observeFlight(flight, 'exact', observation);
      await cloud.move(observation, demand.drift.at(demand.state), proposal, step);
      await cloud.weigh();
      await cloud.resample('multinomial', step);
      // Reading the moments waits for the device.
      await cloud.moments(mean, variance);
      best = Math.min(best, (performance.now() - started) / 1000);
    }
    return best;
  });
}

/** Times ever larger clouds, up to the trial's, so that a slow device is soon done. */
export async function runTrial(backend: Backend, trial: Trial): Promise<Speed> {
  let { particles } = trial;
  while (particles >= GROWTH * LEAST_PARTICLES) particles /= GROWTH;
  for (; ; particles *= GROWTH) {
    const seconds = await timeDeparture(backend, { ...trial, particles });
    if (particles >= trial.particles || seconds > BUSY_SECONDS)
      return { seconds: seconds / particles, particles };
  }
}

export const formatSpeed = (seconds: number): string => `${Number((1e6 * seconds).toPrecision(2))} µs`;
