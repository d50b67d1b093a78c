import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { Sales } from '../../kernels/flights.js';
import { type Control, createBidPriceControl } from '../control/control.js';
import { withFixedLimit } from '../control/overbooking/allowance.js';
import { staticLimit } from '../control/overbooking/limits.js';
import { Overbooking } from '../control/overbooking/overbooking.js';
import { CANCELLATION_MEMORY, CancellationCounts } from '../inference/cancellation-counts.js';
import type { Demand } from '../model/demand/demand.js';
import type { EstimatorChoice } from '../parts/choice.js';
import { DEFAULT_CONTROL, type Parts } from '../parts/parts.js';

export interface LoopControl {
  readonly control: Control;
  /** Present where it learns the rates of cancellation from its own flights. */
  learn?(sales: Sales): void;
  checkpoint?(checkpoint: Checkpoint): void;
}

/** It knows the refunds, which are the airline's own rules, and starts from the belief that every booking flies. */
function learningControl(demand: Demand, refund: number[]): LoopControl {
  const counts = new CancellationCounts(demand.market, CANCELLATION_MEMORY);
  const overbooking = new Overbooking(demand);
  const believe = (): void => overbooking.believe({ ...counts.rates(), refund });
  believe();
  return {
    control: createBidPriceControl(demand, overbooking),
    learn(sales) {
      counts.add(sales);
      believe();
    },
    checkpoint(checkpoint) {
      checkpoint.arrays(...Object.values(counts.sums));
      believe();
    },
  };
}

/** The control that an estimator sells by, under its rule of overbooking. */
export function createLoopControl(choice: EstimatorChoice, demand: Demand, parts: Parts): LoopControl {
  const { control: name = DEFAULT_CONTROL, overbooking = 'known' } = choice;
  const definition = parts.controls[name];
  const { capacity, cancellation } = demand.market;
  if (!cancellation) return { control: definition.create(demand) };
  const upTo = (limit: number): LoopControl => ({ control: withFixedLimit(definition, demand, limit) });
  if (overbooking === 'none') return upTo(capacity);
  if (typeof overbooking === 'number') return upTo(Math.round(capacity * (1 + overbooking)));
  if (name !== DEFAULT_CONTROL) return upTo(staticLimit(demand.market, cancellation));
  return overbooking === 'learnt'
    ? learningControl(demand, cancellation.refund)
    : { control: definition.create(demand) };
}
