import { createDepartureEffects, type DepartureEffects } from '../departure-effects.js';
import type { Market } from '../market-fields.js';
import type { DemandModel, ModelDefinition, ModelParameters } from './demand-model.js';
import { hybrid } from './hybrid.js';

/** A market as the state-space model of eqs. 2–3. */
export interface Demand extends ModelParameters {
  readonly market: Market;
  readonly definition: ModelDefinition;
  readonly model: DemandModel;
  readonly effects: DepartureEffects;
}

export function describeDemand(market: Market, definition = hybrid): Demand {
  const model = definition.create(market);
  return {
    market,
    definition,
    model,
    ...definition.read(market),
    effects: createDepartureEffects(market, model),
  };
}
