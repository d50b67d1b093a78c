import { describe, test } from 'vitest';
import { sampleCloud } from '../../cli/backend-check.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import { expectClose } from '../../test/helpers/close.js';
import { openWorkspace } from '../../test/helpers/estimators.js';
import { expectProportional, useBackend } from '../../test/helpers/gpu-clouds.js';
import { small, smallDeparture } from '../../test/helpers/markets.js';
import { hasSoftwareGpu } from '../../test/helpers/software-gpu.js';
import { cloudConformance } from '../../test/suites/conformance/cloud.js';
import { likelihoodConformance } from '../../test/suites/conformance/likelihood.js';
import { size, weigh } from '../../test/suites/conformance/small-cloud.js';

const demand = describeDemand(small);

describe.runIf(hasSoftwareGpu)('on SwiftShader', () => {
  describe('across chunks', () => {
    cloudConformance(useBackend({ bufferBytes: 500_000 }), 1e-4);
  });

  describe('large clouds', () => {
    const open = useBackend();
    likelihoodConformance(open);

    test('a million weights are resampled as exactly as a few', () => expectProportional(open(), 1_000_000));

    test('the guided proposal is that of wasm, before any weighing', async () => {
      const drift = { sd: demand.state.map((value) => value / 5), factors: [] };
      const count = 20_000;
      const [own, other] = await Promise.all(
        [open(), openWorkspace()].map(async (workspace) => {
          const cloud = await workspace.createCloud(sampleCloud(demand, count, 0));
          await cloud.move(smallDeparture, drift, 'guided', 1);
          const { effectiveSize } = await weigh(cloud);
          await cloud.write({ ...(await cloud.read()), logWeights: new Float64Array(count) });
          return { ...(await weigh(cloud)), effectiveSize };
        }),
      );
      const error = 4.5 * Math.sqrt(2 / count);
      const distances = own.mean.map(
        (value, index) => (value - other.mean[index]) / Math.sqrt(other.variance[index]),
      );
      expectClose(distances, new Float64Array(size), 0, error);
      expectClose(
        [...own.variance, own.effectiveSize],
        [...other.variance, other.effectiveSize],
        error * Math.SQRT2,
      );
    });
  });
});
