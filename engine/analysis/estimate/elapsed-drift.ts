import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Demand } from '../../model/demand/demand.js';
import type { Drift } from '../../model/drift.js';
import { widestElasticitySd } from '../../model/market-checks.js';
import { LIMITS } from '../../support/limits.js';

/** A market's drift over any number of its steps, whose variances add up. */
export class ElapsedDrift implements Drift {
  /** May be a fraction. */
  steps = 1;
  private scaled?: DriftStep;

  constructor(private readonly demand: Demand) {}

  at(state: Float64Array): DriftStep {
    const { drift, market, model } = this.demand;
    const step = drift.at(state);
    if (this.steps === 1) return step;
    const { sd, factors } = (this.scaled ??= {
      sd: step.sd.slice(),
      factors: step.factors.map((factor) => factor.slice()),
    });
    // The filters do not come back from a boundless step, least of all in an exponent.
    const scale = Math.sqrt(Math.min(this.steps, LIMITS.days));
    const widest = widestElasticitySd(market);
    for (let index = 0; index < sd.length; index++) {
      sd[index] = Math.min(scale * step.sd[index], index < model.levelSize ? Infinity : widest);
      for (let factor = 0; factor < factors.length; factor++)
        factors[factor][index] = scale * step.factors[factor][index];
    }
    return this.scaled;
  }
}
