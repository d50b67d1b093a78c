import { type EstimateJob, type Posterior, runEstimateJob } from '../../engine/analysis/estimate/estimate.js';
import type { Job } from '../support/context.js';

export default {
  name: 'estimate',
  run: (job, { backend, parts, progress }) => runEstimateJob(job, backend, { parts, progress }),
} satisfies Job<EstimateJob, Posterior>;
