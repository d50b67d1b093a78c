import { defineEstimator } from '../estimator.js';
import { hybridShape } from '../hybrid-only.js';
import { ParticleFilter, particleOptions } from '../particles/particle-filter.js';

/**
 * The Rao-Blackwellised particle filter. Given the elasticities h is linear, so particles cover those three
 * dimensions alone, and each carries the gamma filter's moments for the rest.
 */
export const rbpf = defineEstimator({
  options: particleOptions(500, 'systematic'),
  hybridOnly: true,
  uncertainty: 'variances',
  cost: ({ size, classes }, { particles }) => ({
    startSeconds: particles * (3e-7 + 2e-9 * size * (classes + 4)),
    secondsPerDeparture: particles * (1e-7 + 1.1e-10 * size * classes ** 2),
    bytes: particles * (2 * size * (classes + 4) + 24),
  }),
  create(context, options) {
    const cloud = context.workspace.createMarginalCloud({
      particles: options.particles,
      shape: hybridShape(context.model, 'rbpf'),
      key: context.key,
      mean: context.initialEstimate,
      covariance: context.uncertainty,
    });
    return new ParticleFilter(context, cloud, { ...options, proposal: 'prior' });
  },
});
