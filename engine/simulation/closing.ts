import { type Backend, withWorkspace, type Workspace } from '../../kernels/backend.js';
import type { Estimator, EstimatorDefinition } from '../inference/estimator.js';
import type { Parts } from '../parts/parts.js';

/**
 * Runs `work` in a workspace of its own, and then closes every estimator that it created from the parts that it is
 * handed, also after a failure. The first error is the one that is thrown.
 */
export function withEstimators<T>(
  backend: Backend,
  parts: Parts,
  work: (workspace: Workspace, parts: Parts) => Promise<T>,
): Promise<T> {
  const created: Estimator[] = [];
  const recording = (definition: EstimatorDefinition): EstimatorDefinition => ({
    ...definition,
    async create(context, options) {
      const estimator = await definition.create(context, options);
      created.push(estimator);
      return estimator;
    },
  });
  const estimators = Object.fromEntries(
    Object.entries(parts.estimators).map(([type, definition]) => [type, recording(definition)]),
  );
  return withWorkspace(backend, async (workspace) => {
    const [done] = await Promise.allSettled([work(workspace, { ...parts, estimators })]);
    const closed = await Promise.allSettled(created.map(async (estimator) => estimator.close?.()));
    if (done.status === 'rejected') throw done.reason;
    for (const result of closed) if (result.status === 'rejected') throw result.reason;
    return done.value;
  });
}
