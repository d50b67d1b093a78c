import { defineEstimator, savedAs } from '../estimator.js';

/** The baseline that never learns. */
export const frozen = defineEstimator({
  options: {},
  create({ initialEstimate }) {
    const estimate = initialEstimate.slice();
    return { estimate, update() {}, ...savedAs({ estimate }) };
  },
});
