import { type ForecastJob, forecastMarket } from '../../engine/analysis/forecast/forecast.js';
import type { Job } from '../support/context.js';

export default {
  name: 'forecast',
  run: (job, { backend, parts, progress }) => forecastMarket(job, { backend, parts }, progress),
} satisfies Job<ForecastJob, Awaited<ReturnType<typeof forecastMarket>>>;
