import type { ParticleCloud } from '../../../kernels/cloud.js';
import type { Eventually } from '../../../kernels/eventually.js';

/** The cloud of a user's own backend, as release 0.2 defined it. */
interface EarlierCloud extends Pick<ParticleCloud, 'move' | 'resample' | 'read' | 'write'> {
  /** Normalises the weights, writes the weighted moments, and returns the effective sample size. */
  weigh(mean: Float64Array, variance: Float64Array): Eventually<number>;
}

/** Lets such a cloud of `size` parameters go on working. It keeps no scale of its weights, so it has no likelihood. */
export function currentCloud(cloud: ParticleCloud | EarlierCloud, size: number): ParticleCloud {
  if ('moments' in cloud) return cloud;
  const [mean, variance] = [new Float64Array(size), new Float64Array(size)];
  return {
    move: (...given) => cloud.move(...given),
    weigh: async () => ({
      effectiveSize: await cloud.weigh(mean, variance),
      logLargest: NaN,
      meanWeight: NaN,
    }),
    moments(meanOut, varianceOut) {
      meanOut.set(mean);
      varianceOut.set(variance);
    },
    resample: (...given) => cloud.resample(...given),
    read: () => cloud.read(),
    write: (contents) => cloud.write(contents),
    checkpoint() {
      throw new Error("this backend's cloud takes no checkpoint");
    },
  };
}
