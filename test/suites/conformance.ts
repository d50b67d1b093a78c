import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import type { Backend } from '../../kernels/backend.js';
import type { Eventually } from '../../kernels/eventually.js';
import { cloudConformance } from './conformance/cloud.js';
import { flightsConformance } from './conformance/flights.js';
import { jitterConformance } from './conformance/jitter.js';

/** What every backend must do. `tolerance` is the relative error allowed to single precision. */
export function describeConformance(
  name: string,
  createBackend: () => Eventually<Backend>,
  tolerance = 1e-4,
) {
  describe(`the ${name} backend`, () => {
    let backend: Backend;
    beforeAll(async () => void (backend = await createBackend()));
    afterAll(() => backend?.close());
    const open = () => {
      const workspace = backend.open();
      onTestFinished(() => workspace.release());
      return workspace;
    };
    cloudConformance(open, tolerance);
    jitterConformance((spec) => open().createCloud(spec), tolerance);
    flightsConformance(open, tolerance);
  });
}
