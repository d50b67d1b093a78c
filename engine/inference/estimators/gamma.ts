import type { Observation } from '../../../kernels/observation.js';
import { entryBySlices, multiplyBySlices, scaleBySlices } from '../../../kernels/slice-gaussian.js';
import { clampToFloor } from '../../model/drift.js';
import { defineEstimator, savedAs } from '../estimator.js';
import { hybridShape } from '../hybrid-only.js';
import { costWithJumps, type Filter, jumpsOption, withJumps } from '../jumps/with-jumps.js';
import { liftToSd } from '../lift.js';
import { ClosureCorrection } from '../likelihood/closure-correction.js';
import { CountLikelihood } from '../likelihood/counts.js';

/**
 * The O(n) filter. Given the three elasticities the slices are independent, so it keeps one small covariance per
 * slice, and it takes the cells one at a time under a Gamma prior on the rate. docs/estimators.md has the equations.
 */
export const gamma = defineEstimator({
  options: { jumps: jumpsOption },
  hybridOnly: true,
  uncertainty: 'variances',
  cost(model, { jumps }) {
    const bytes = 8 * model.size * (model.classes + 12);
    return costWithJumps(
      { secondsPerDeparture: 4e-10 * model.size * model.classes ** 2, bytes },
      bytes,
      model,
      jumps,
    );
  },
  create(context, { jumps }) {
    const { model, drift, workspace, initialEstimate, uncertainty } = context;
    const shape = hybridShape(model, 'gamma');
    const belief = workspace.createSliceGaussian({ shape, mean: initialEstimate, covariance: uncertainty });
    const { mean: estimate, shared, regression, residual, rates, rateVariances } = belief;
    const lifted = new Float64Array(model.size);
    let correction: ClosureCorrection | undefined;
    function updateWithClosures(observation: Observation): void {
      belief.variances(lifted);
      liftToSd(model, estimate, lifted);
      belief.update(observation);
      correction ??= new ClosureCorrection(model);
      multiplyBySlices(belief, shape, correction.at(lifted, observation), estimate);
      clampToFloor(estimate);
    }
    const filter: Filter = {
      estimate,
      correctable: {
        mean: estimate,
        scale: (factors) => scaleBySlices(belief, shape, factors),
        addDrift: (step) => belief.predict(step),
      },
      predict: () => belief.predict(drift.at(estimate)),
      update(observation) {
        if (observation.beforeBooking) updateWithClosures(observation);
        else belief.update(observation);
        const { bookings, open } = observation;
        const likelihood = new CountLikelihood();
        for (let cell = 0; cell < open.length; cell++)
          if (open[cell] > 0) likelihood.addPredicted(bookings[cell], rates[cell], rateVariances[cell]);
        return likelihood.total;
      },
      covariance: (row, column) => entryBySlices(belief, shape, row, column),
      variances: (out) => belief.variances(out),
      multiply: (vector, out) => multiplyBySlices(belief, shape, vector, out),
      ...savedAs({ estimate, shared, regression, residual }),
    };
    return withJumps(filter, context, jumps);
  },
});
