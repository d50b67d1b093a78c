import { describe, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { estimatorFor, learn } from '../../test/helpers/estimators.js';
import { observationOf, small, smallDeparture, zeroLike } from '../../test/helpers/markets.js';
import { choices, expectSound, expectSoundLoop } from '../../test/helpers/robustness.js';
import { scaleBlock } from '../model/block.js';
import type { Market } from '../model/market-fields.js';
import { parseMarket, scaleMarket } from '../model/market.js';

function cut(market: Market, slices: number, classes: number): Market {
  const part = ({ independent, volume, elasticity }: Market['demand']) => ({
    independent: independent.slice(-slices).map((row) => row.slice(0, classes)),
    volume: volume.slice(-slices),
    elasticity,
  });
  return parseMarket({
    ...market,
    classes: market.classes.slice(0, classes),
    sliceEdges: market.sliceEdges.slice(-slices - 1),
    demand: part(market.demand),
    driftSd: part(market.driftSd),
    priorSd: part(market.priorSd!),
  });
}

const hardMarkets = Object.entries({
  'zero demand': { ...small, demand: scaleBlock(small.demand, 0) },
  'zero demand that never drifts': {
    ...small,
    demand: zeroLike(small.demand),
    driftSd: zeroLike(small.driftSd),
  },
  'zero drift': { ...small, driftSd: zeroLike(small.driftSd) },
  'a flight that sells out': { ...scaleMarket(small, 20), capacity: 2 },
  'one class': cut(small, 3, 1),
  'one slice': cut(small, 1, 4),
  'one cell': cut(small, 1, 1),
});

describe.each(choices)('$label', (estimator) => {
  test.each(hardMarkets)('runs the loop with %s', (_, market) => expectSoundLoop(estimator, market, 30));

  test('survives 1,000 bookings where 0.1 are expected', async () => {
    const absurd = observationOf(
      [
        [0, 0, 0, 0],
        [1000, 0, 0, 0],
        [0, 0, 0, 0],
      ],
      [
        [1, 1, 1, 0],
        [0.45, 0.45, 0, 0],
        [1, 1, 1, 0],
      ],
    );
    const learner = await estimatorFor(estimator, small);
    expectSound(await learn(learner, [smallDeparture, absurd]));
    expectSound(await learn(learner, Array(10).fill(smallDeparture)));
  });

  test('goes on from a saved state as if it had never stopped', async () => {
    const stopped = await learn(await estimatorFor(estimator, small), [smallDeparture, smallDeparture]);
    const resumed = await estimatorFor(estimator, small);
    await resumed.restore!(await stopped.save!());
    for (const learner of [stopped, resumed]) {
      learner.predict?.();
      await learner.update(smallDeparture);
    }
    expectClose(resumed.estimate, stopped.estimate, 0);
  });
});
