import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Departure } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { InputError } from '../../support/input-error.js';
import { counted } from '../../support/text.js';
import { Learner } from '../estimate/learner.js';
import { baselines, type Forecaster } from './baselines.js';

/** A forecast of 0 would make the deviance of one booking infinite. */
const LEAST_FORECAST = 0.02;

export interface BacktestResult {
  estimator: string;
  meanDeviance: number;
  meanAbsoluteError: number;
}

export interface BacktestSettings {
  /** The departures that are learnt from, and not scored. */
  train: number;
  estimators: readonly EstimatorChoice[];
  /** A market for the departures that follow `past`. */
  calibrate(past: readonly Departure[]): Promise<Market>;
  /** Whether to calibrate again each time the past has grown by half. */
  refit: boolean;
}

class Score {
  private cells = 0;
  private deviance = 0;
  private error = 0;

  constructor(private readonly estimator: string) {}

  /** Runs a forecaster through `departures`, and scores those from `first` on. */
  async add(forecaster: Forecaster, departures: readonly Departure[], first: number): Promise<void> {
    const forecast = new Float64Array(departures[0].open.length);
    for (const [index, departure] of departures.entries()) {
      await forecaster(departure, forecast);
      for (let cell = 0; index >= first && cell < forecast.length; cell++) {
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

/** Scores each estimator's and each baseline's forecast of every departure after the first `train`, made from those before it. */
export async function backtest(
  departures: readonly Departure[],
  settings: BacktestSettings,
  backend: Backend,
): Promise<BacktestResult[]> {
  const { train, estimators, refit } = settings;
  if (!departures.slice(train).some(({ open }) => open.some((share) => share > 0))) {
    const held = counted(departures.length, 'departure');
    throw new InputError(
      `--train ${train} leaves nothing on sale to score in a history of ${held}; give a smaller number`,
    );
  }
  const scores = estimators.map(({ label }) => new Score(label));
  for (let first = train, end; first < departures.length; first = end) {
    end = refit ? Math.ceil(1.5 * first) : departures.length;
    const market = await settings.calibrate(departures.slice(0, first));
    for (const [index, choice] of estimators.entries()) {
      await withWorkspace(backend, async (workspace) => {
        const learner = await Learner.create(market, choice, workspace);
        const forecaster: Forecaster = (departure, forecast) =>
          learner.learn(departure, () => forecast.set(learner.forecast(departure)));
        await scores[index].add(forecaster, departures.slice(0, end), first);
      });
    }
  }
  for (const [name, create] of Object.entries(baselines)) {
    const score = new Score(name);
    await score.add(create(departures[0].open.length), departures, train);
    scores.push(score);
  }
  return scores.map(({ result }) => result);
}
