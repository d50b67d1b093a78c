import type { HybridShape } from '../../kernels/hybrid-shape.js';
import type { DemandModel } from '../model/demand/demand-model.js';
import { InputError } from '../support/input-error.js';

export function hybridShape({ hybrid }: DemandModel, estimator: string): HybridShape {
  if (!hybrid) throw new InputError(`the estimator ${estimator} works on the hybrid demand model only`);
  return hybrid;
}
