import { oneOf } from '../../support/parse.js';
import { rootOf } from '../belief/uncertainty.js';
import { defineEstimator } from '../estimator.js';
import { AnyModelCloud } from '../particles/any-model-cloud.js';
import { ParticleFilter, particleOptions } from '../particles/particle-filter.js';

/** The paper's particle filter. `guided` proposes at each particle's Newton mode; `prior` is the bootstrap filter. */
export const pf = defineEstimator({
  options: {
    ...particleOptions(1000, 'multinomial'),
    proposal: oneOf('proposal', ['guided', 'prior']).default('guided'),
  },
  uncertainty: 'variances',
  cost({ size, slices, classes, hybrid }, { particles, proposal }) {
    const guided = proposal === 'guided';
    const seconds = hybrid
      ? size * (guided ? 4e-9 : 1.6e-9)
      : 2e-8 * slices * classes + 6e-8 * size + (guided ? 3e-9 * size * size : 0);
    return {
      secondsPerDeparture: particles * seconds,
      bytes: particles * ((hybrid ? 4 : 8) * size + 24) + (hybrid ? 10 : 24) * size * size,
    };
  },
  async create(context, options) {
    const { model, workspace, key } = context;
    const spec = {
      particles: options.particles,
      key,
      mean: context.initialEstimate,
      root: rootOf(context.uncertainty, workspace),
    };
    const cloud = model.hybrid
      ? await workspace.createCloud({ ...spec, shape: model.hybrid })
      : new AnyModelCloud(model, spec);
    return new ParticleFilter(context, cloud, options);
  },
});
