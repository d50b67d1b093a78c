import { describe, expect, test } from 'vitest';
import { toVector } from '../engine/model/block.js';
import { expectClose } from '../test/helpers/close.js';
import { answerOf, fromRoot } from '../test/helpers/command.js';
import { referenceJson } from '../test/helpers/markets.js';

const marketFlag = (name: string) => ['--market', fromRoot(`test/reference/${name}`)];

describe.each(['small', 'domestic'])('the reference values of %s', (name) => {
  const expected = referenceJson(`${name}/expected.json`);
  const inputs = [fromRoot(`test/reference/${name}/history.csv`), ...marketFlag(`${name}/market.json`)];

  test('estimate, by default with the UKF', async () => {
    const { estimate, sd } = await answerOf('estimate', ...inputs);
    expectClose(toVector(estimate), toVector(expected.ukf.estimate), 1e-6);
    expectClose(toVector(sd), toVector(expected.ukf.sd), 1e-6);
  });

  test('estimate with MLE', async () => {
    const { estimate, sd } = await answerOf('estimate', ...inputs, '--estimator', 'mle');
    expectClose(toVector(estimate), toVector(expected.mle.estimate), 1e-4);
    expect(sd).toBeNull();
  });

  test('bound', async () => {
    const figures = ({ trace, sd, steadyStateTrace }) => [trace, steadyStateTrace, ...toVector(sd)];
    expectClose(figures(await answerOf('bound', ...inputs)), figures(expected.bound), 1e-6);
  });

  test('optimize', async () => {
    const { expectedRevenue, bidPrices } = await answerOf('optimize', ...inputs.slice(1));
    expectClose([expectedRevenue], [expected.optimize.expectedRevenue], 1e-3);
    expectClose(
      bidPrices.flat(),
      expected.optimize.bidPrices.flat(),
      0,
      0.01 * referenceJson(`${name}/market.json`).classes[0].fare,
    );
  });
});

test('the closed-form optimum of Gallego and van Ryzin', async () => {
  expectClose(
    [(await answerOf('optimize', ...marketFlag('gallego-van-ryzin.json'))).expectedRevenue],
    [7.29822],
    2e-3,
  );
});

test('the marginal fares of Fiig et al.', async () => {
  const [fares] = (await answerOf('optimize', ...marketFlag('fiig.json'))).transformedFares;
  expectClose(fares.slice(0, 4), [1200, 428.3, 228.3, 28.3], 0, 0.1);
  expect(fares.slice(4)).toEqual([null, null]);
});
