import type { ModelDefinition } from '../model/demand/demand-model.js';
import { hybrid } from '../model/demand/hybrid.js';
import { logit } from './logit.js';

export const models: Readonly<Record<string, ModelDefinition>> = {
  hybrid,
  logit,
};
