import { multiplyBySlices } from '../../../kernels/slice-gaussian.js';
import { clampToFloor } from '../../model/drift.js';
import { defineEstimator, savedAs } from '../estimator.js';
import { hybridShape } from '../hybrid-only.js';
import { liftToSd } from '../lift.js';
import { ClosureCorrection } from '../likelihood/closure-correction.js';

/**
 * The O(n) filter. Given the three elasticities the slices are independent, so it keeps one small covariance per
 * slice, and it takes the cells one at a time under a Gamma prior on the rate. docs/method.md has the equations.
 */
export const gamma = defineEstimator({
  options: {},
  hybridOnly: true,
  uncertainty: 'variances',
  cost: ({ size, classes }) => ({
    secondsPerDeparture: 4e-10 * size * classes ** 2,
    bytes: 8 * size * (classes + 12),
  }),
  create({ model, drift, workspace, initialEstimate, uncertainty }) {
    const shape = hybridShape(model, 'gamma');
    const belief = workspace.createSliceGaussian({ shape, mean: initialEstimate, covariance: uncertainty });
    const { mean: estimate, shared, regression, residual } = belief;
    const lifted = new Float64Array(model.size);
    let correction: ClosureCorrection | undefined;
    return {
      estimate,
      predict: () => belief.predict(drift.at(estimate)),
      update(observation) {
        if (!observation.beforeBooking) return belief.update(observation);
        belief.variances(lifted);
        liftToSd(model, estimate, lifted);
        belief.update(observation);
        correction ??= new ClosureCorrection(model);
        multiplyBySlices(belief, shape, correction.at(lifted, observation), estimate);
        clampToFloor(estimate);
      },
      variances: (out) => belief.variances(out),
      multiply: (vector, out) => multiplyBySlices(belief, shape, vector, out),
      ...savedAs({ estimate, shared, regression, residual }),
    };
  },
});
