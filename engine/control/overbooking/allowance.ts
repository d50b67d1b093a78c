import type { Demand } from '../../model/demand/demand.js';
import type { Control, ControlDefinition } from '../control.js';

/** A control that knows nothing of cancellations, and sells as if the flight had `limit` seats. */
export function withFixedLimit(definition: ControlDefinition, demand: Demand, limit: number): Control {
  const control = definition.create({
    ...demand,
    market: { ...demand.market, capacity: limit, cancellation: undefined },
  });
  Object.assign(control.plan, { limit });
  return control;
}
