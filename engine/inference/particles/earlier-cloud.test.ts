import { expect, test } from 'vitest';
import { runStudy } from '../../../index.js';
import { backend } from '../../../test/helpers/estimators.js';
import { small } from '../../../test/helpers/markets.js';

test('a backend whose cloud weighs as in release 0.2 gives the same results, without a likelihood', async () => {
  function open() {
    const workspace = backend.open();
    async function createCloud(spec) {
      const cloud = await workspace.createCloud(spec);
      return {
        move: (...given) => cloud.move(...given),
        resample: (...given) => cloud.resample(...given),
        async weigh(mean, variance) {
          const { effectiveSize } = await cloud.weigh();
          await cloud.moments(mean, variance);
          return effectiveSize;
        },
      };
    }
    return { ...workspace, createCloud };
  }
  const study = { markets: [small], estimators: [{ type: 'pf', particles: 50 }], replications: 1 };
  const [own] = (await runStudy(study, { backend: { ...backend, open } })).simulations;
  const [builtIn] = (await runStudy(study)).simulations;
  expect(own.revenue).toBeGreaterThan(0);
  expect([own.revenue, own.squaredError]).toEqual([builtIn.revenue, builtIn.squaredError]);
  expect([own.logLikelihood, typeof builtIn.logLikelihood]).toEqual([undefined, 'number']);
});
