import { z } from 'zod';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { oneOf } from '../../support/parse.js';
import { rootOf } from '../belief/uncertainty.js';
import { defineEstimator } from '../estimator.js';
import { AnyModelCloud } from '../particles/any-model-cloud.js';
import { currentCloud } from '../particles/earlier-cloud.js';
import { ParticleFilter, particleOptions } from '../particles/particle-filter.js';

/** About how many sums jitter takes over the particles: a triangle for each slice with the shared parameters. */
function jitterSums({ size, slices, sliceOf }: DemandModel): number {
  const shared = sliceOf.filter((slice) => slice < 0).length;
  const block = shared + (size - shared) / slices + 2;
  return ((slices + 2) * block * block) / 2;
}

/**
 * The paper's particle filter. `guided` proposes at each particle's Newton mode; `prior` is the bootstrap filter.
 * With `jitter`, a resampling parts its copies, so that the cloud does not collapse.
 */
export const pf = defineEstimator({
  options: {
    ...particleOptions(1000, 'multinomial'),
    proposal: oneOf('proposal', ['guided', 'prior']).default('guided'),
    jitter: z.number().min(0).max(1).default(0),
  },
  uncertainty: 'variances',
  cost(model, { particles, proposal, jitter }) {
    const { size, slices, classes, hybrid } = model;
    const guided = proposal === 'guided';
    const seconds = hybrid
      ? 6e-8 + size * (guided ? 4e-9 : 1.4e-9)
      : 2e-8 * slices * classes + 6e-8 * size + (guided ? 3e-9 * size * size : 0);
    const sums = jitter ? jitterSums(model) : 0;
    return {
      // The first particles are drawn through a dense Cholesky factor.
      startSeconds: size * size * (1e-10 * size + particles * (hybrid ? 7e-11 : 6e-10)),
      secondsPerDeparture: particles * (seconds + sums * (hybrid ? 2.8e-10 : 5e-9)) + 3e-8 * sums,
      bytes:
        particles * ((hybrid ? 4 : 8) * size + 28 + (jitter ? (hybrid ? 4 : 8) * (slices + 2) : 0)) +
        // Each block of particles has sums of its own.
        (hybrid ? (particles / 512) * 8 * (2 * size + sums) : 0) +
        (hybrid ? 10 : 24) * size * size +
        150 * sums,
    };
  },
  async create(context, options) {
    const { model, workspace, key } = context;
    const spec = {
      particles: options.particles,
      key,
      jitter: options.jitter,
      mean: context.initialEstimate,
      root: rootOf(context.uncertainty, workspace),
    };
    const cloud = model.hybrid
      ? currentCloud(await workspace.createCloud({ ...spec, shape: model.hybrid }), model.size)
      : new AnyModelCloud(model, spec);
    return new ParticleFilter(context, cloud, options);
  },
});
