import fc from 'fast-check';
import { test } from 'vitest';
import { anyMarket } from '../../test/helpers/markets.js';
import { choices, expectSoundLoop } from '../../test/helpers/robustness.js';

test.each(choices)('$label stays finite and above the floor on random markets', (estimator) =>
  fc.assert(
    fc.asyncProperty(anyMarket, (market) => expectSoundLoop(estimator, market, 12)),
    { seed: 1, numRuns: 40 },
  ),
);
