import type { Departure } from '../../files/history/history.js';
import type { CellForecaster } from './baselines.js';

/** A forecast of 0 would make the deviance of one booking infinite. */
const LEAST_FORECAST = 0.02;

export interface BacktestResult {
  estimator: string;
  meanDeviance: number;
  meanAbsoluteError: number;
}

/** Scores forecasts of each cell of the next departure. */
export class CellScore {
  private cells = 0;
  private deviance = 0;
  private error = 0;

  constructor(private readonly estimator: string) {}

  /** Runs a forecaster through `departures`, and scores those that `counts`. */
  async add(
    forecaster: CellForecaster,
    departures: readonly Departure[],
    counts: (departure: Departure) => boolean,
  ): Promise<void> {
    const forecast = new Float64Array(departures[0].open.length);
    for (const departure of departures) {
      await forecaster(departure, forecast);
      if (!counts(departure)) continue;
      for (let cell = 0; cell < forecast.length; cell++) {
        if (departure.open[cell] <= 0) continue;
        const [booked, expected] = [departure.bookings[cell], Math.max(LEAST_FORECAST, forecast[cell])];
        this.cells++;
        this.deviance += 2 * ((booked > 0 ? booked * Math.log(booked / expected) : 0) - booked + expected);
        this.error += Math.abs(booked - expected);
      }
    }
  }

  get result(): BacktestResult {
    const { estimator, deviance, error, cells } = this;
    return { estimator, meanDeviance: deviance / cells, meanAbsoluteError: error / cells };
  }
}
