import { z } from 'zod';
import { LIMITS } from '../../engine/support/limits.js';
import { oneOf } from '../../engine/support/parse.js';
import type { GivenDocument, GivenFile } from '../support/inputs.js';
import type { OptionsOf } from '../support/operation.js';
import { ESTIMATOR_HELP, givenEstimator, option, SPELLING_OPTIONS } from '../support/options.js';
import { FORECAST_EXTRAS } from './answer.js';

export const FORECAST_OPTIONS = {
  ...SPELLING_OPTIONS,
  estimator: option(givenEstimator.default('blend'), ESTIMATOR_HELP, { value: 'estimator' }),
  ahead: option(z.int().min(1).max(LIMITS.days).default(1), 'give booking limits for so many coming days', {
    value: 'days',
  }),
  vectors: option(z.boolean().default(false), "add each departure's bid prices by bookings on hand"),
  include: option(
    z.array(oneOf('part of an answer', FORECAST_EXTRAS)).default([]),
    'further parts of the answer',
  ),
};

export type ForecastSettings = OptionsOf<typeof FORECAST_OPTIONS> & {
  overrides?: GivenFile;
  /** Only that of the empty name counts. */
  network?: GivenDocument;
};
