import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Market } from '../../model/market-fields.js';
import { beliefCost, type Cost, type Form } from '../belief/form.js';

/** Of the bound, together with the steady state that it starts from and that state's root. */
export function boundCost(form: Form, model: DemandModel, market?: Market): Cost & { startSeconds: number } {
  const { size, classes } = model;
  const { secondsPerDeparture, bytes } = beliefCost(form, model, market);
  const spectra = 0.05 + 2e-8 * size * classes ** 2;
  return form === 'dense'
    ? { secondsPerDeparture, bytes: 5 * bytes, startSeconds: spectra + 2e-7 * size ** 2 + 5e-11 * size ** 3 }
    : {
        secondsPerDeparture,
        bytes: bytes + 8 * size * (6 * classes + 150),
        startSeconds: spectra + 1e-5 * size,
      };
}
