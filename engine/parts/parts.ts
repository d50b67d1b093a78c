import type { ControlDefinition } from '../control/control.js';
import type { PolicyDefinition } from '../control/exploration/policy.js';
import type { EstimatorDefinition } from '../inference/estimator.js';
import type { ModelDefinition } from '../model/demand/demand-model.js';

/** Everything that a study selects by name. */
export interface Parts {
  readonly estimators: Readonly<Record<string, EstimatorDefinition>>;
  readonly controls: Readonly<Record<string, ControlDefinition>>;
  readonly policies: Readonly<Record<string, PolicyDefinition>>;
  readonly models: Readonly<Record<string, ModelDefinition>>;
}

export const DEFAULT_CONTROL = 'bid-price';
export const DEFAULT_MODEL = 'hybrid';
