import { type FitAnswer, fitMarket, type FitOptions } from '../../engine/analysis/fit/fit.js';
import { tooThin } from '../../engine/analysis/fit/thin.js';
import type { Departure, MarketLayout } from '../../engine/files/history/history.js';
import { InputError } from '../../engine/support/input-error.js';
import type { Job } from '../support/context.js';

export interface FitJob {
  departures: readonly Departure[];
  layout: MarketLayout;
  options: Omit<FitOptions, 'progress'>;
  /** One market of many gives the reason why it cannot be fitted, so that the others go on. */
  oneOfMany: boolean;
}

export type FitOutcome = (FitAnswer & { departures: number }) | { reason: string };

export default {
  name: 'fit',
  async run({ departures, layout, options, oneOfMany }, { backend, progress }): Promise<FitOutcome> {
    const reason = oneOfMany && tooThin(departures);
    if (reason) return { reason };
    try {
      const answer = await fitMarket(departures, layout, { ...options, progress }, backend);
      return { ...answer, departures: departures.length };
    } catch (error) {
      if (oneOfMany && error instanceof InputError) return { reason: error.message };
      throw error;
    }
  },
} satisfies Job<FitJob, FitOutcome>;
