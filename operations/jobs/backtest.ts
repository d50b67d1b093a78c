import { type Backtest, backtest, type BacktestSettings } from '../../engine/analysis/backtest/backtest.js';
import { fitMarket, type FitOptions } from '../../engine/analysis/fit/fit.js';
import { tooThin } from '../../engine/analysis/fit/thin.js';
import type { Departure, MarketLayout } from '../../engine/files/history/history.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import type { Job } from '../support/context.js';

export interface BacktestJob {
  departures: readonly Departure[];
  layout: MarketLayout;
  /** Without one, markets are calibrated on the past with the `fit` options. */
  market?: Market;
  fit: Omit<FitOptions, 'name' | 'progress'>;
  settings: Pick<BacktestSettings, 'train' | 'refit' | 'horizons' | 'estimators'>;
  /** One market of many gives the reason why it cannot be scored, so that the others go on. */
  oneOfMany: boolean;
}

export default {
  name: 'backtest',
  async run({ departures, layout, market, fit, settings, oneOfMany }, { backend, parts, progress }) {
    const reason = oneOfMany && !market && tooThin(departures);
    if (reason) return { reason };
    const calibrate: BacktestSettings['market'] = async (past, ofFit) =>
      (await fitMarket(past, layout, { ...fit, name: 'backtest', progress: ofFit }, backend)).market;
    const { specialDates } = { ...fit, ...market };
    try {
      return await backtest(
        departures,
        layout,
        { ...settings, specialDates, market: market ?? calibrate, progress },
        { backend, parts },
      );
    } catch (error) {
      if (oneOfMany && error instanceof InputError) return { reason: error.message };
      throw error;
    }
  },
} satisfies Job<BacktestJob, Backtest | { reason: string }>;
