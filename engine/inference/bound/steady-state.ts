import { entriesOf, type LowRankParts } from '../../../kernels/low-rank.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { Demand } from '../../model/demand/demand.js';
import { totalSd } from '../../model/drift.js';
import type { Root } from '../belief/belief.js';
import { chooseForm } from '../belief/form.js';
import { LowRankRoot } from '../belief/low-rank-root.js';
import type { Uncertainty } from '../belief/uncertainty.js';
import { denseSteadyState } from './dense-steady-state.js';
import { averageInformation, identifiesAll } from './fisher-information.js';
import { lowRankSteadyState } from './low-rank-steady-state.js';
import { spectra } from './spectra.js';

const driftSds = ({ drift, state }: Demand): Float64Array => totalSd(drift.at(state));

export const hasSteadyState = (demand: Demand): boolean =>
  identifiesAll(averageInformation(demand, driftSds(demand)));

/** P∞ of §5.4, before an observation. Null where the offers cannot identify a drifting parameter. */
export function steadyState(
  demand: Demand,
  form = chooseForm('auto', demand, 'history'),
): Uncertainty | null {
  const { size, hybrid } = demand.model;
  const sd = driftSds(demand);
  const information = averageInformation(demand, sd);
  if (!identifiesAll(information)) return null;

  const slices = spectra(information);
  let parts: LowRankParts | undefined;
  let root: Root | undefined;
  const lowRank = (shape: HybridShape): LowRankParts =>
    (parts ??= lowRankSteadyState(shape, information, slices, sd));
  if (form === 'dense' || !hybrid)
    return { size, form: 'dense', at: denseSteadyState(information, slices, sd), lowRank };
  return {
    size,
    form,
    at: entriesOf(hybrid, lowRank(hybrid)),
    lowRank,
    root: () => (root ??= new LowRankRoot(hybrid, lowRank(hybrid))),
  };
}
