import {
  type ControlledMarket,
  type ForecastJob,
  forecastMarket,
  planMarket,
  type PlannedMarket,
} from '../../engine/analysis/forecast/forecast.js';
import { InputError } from '../../engine/support/input-error.js';
import type { Job } from '../support/context.js';

export type ForecastOutcome =
  { controlled: ControlledMarket } | { planned: PlannedMarket } | { reason: string };

type Work = ForecastJob & {
  /** Its seats get their value once all markets of the network have been planned. */
  inNetwork: boolean;
  /** Gives the reason why it cannot be forecast, so that the other markets go on. */
  goOn: boolean;
};

export default {
  name: 'forecast',
  async run(job, { backend, parts, progress }): Promise<ForecastOutcome> {
    if ('reason' in job) return job;
    try {
      return job.inNetwork
        ? { planned: await planMarket(job, { backend, parts }, progress) }
        : { controlled: await forecastMarket(job, { backend, parts }, progress) };
    } catch (error) {
      if (job.goOn && error instanceof InputError) return { reason: error.message };
      throw error;
    }
  },
} satisfies Job<Work | { reason: string }, ForecastOutcome>;
