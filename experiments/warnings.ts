import { overbookingNotices } from '../engine/control/overbooking/limits.js';
import { floorWarning } from '../engine/inference/bound/start.js';
import { scaleMarket } from '../engine/model/market.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import { createScenario } from '../engine/simulation/scenario.js';
import { competitionWarnings } from './competition/warnings.js';
import { fitCaveats } from './fitted-markets.js';
import { resolveMarket } from './markets.js';
import { networkWarnings } from './network-warnings.js';
import type { Study } from './study-fields.js';
import { estimatorVariants, worldVariants } from './sweep.js';

function floorWarnings(study: Study, parts: Parts): string[] {
  const { trueModel = DEFAULT_MODEL } = study;
  const volume = Math.min(...Object.values(study.volumes));
  const drift = Math.max(...worldVariants(study).map((variant) => variant.of.drift ?? 1));
  return study.markets.flatMap((market) => {
    // The built-in markets keep clear of the floor at the paper's volumes.
    if (typeof market === 'string' && volume >= 0.6 && drift <= 1 && trueModel === DEFAULT_MODEL) return [];
    const { demand, start } = createScenario(
      scaleMarket(resolveMarket(market), volume, drift),
      parts.models[trueModel],
    );
    return floorWarning(demand, start) ?? [];
  });
}

function overbookingWarnings(study: Study): string[] {
  const markets = study.markets.map(resolveMarket);
  const idle =
    markets.length > 0 &&
    !markets.some(({ cancellation }) => cancellation) &&
    estimatorVariants(study).some(({ of }) => of.overbooking !== undefined);
  return idle
    ? ['no market has cancellations, so overbooking has no effect']
    : markets.flatMap(overbookingNotices);
}

/** What a user should know before they read a study's results. */
export const studyWarnings = (study: Study, parts = builtInParts): string[] => [
  ...fitCaveats(study).flatMap(({ market, treatment, caveats }) => [
    `market ${market} ${treatment}`,
    ...caveats.map((caveat) => `market ${market}: ${caveat}`),
  ]),
  ...floorWarnings(study, parts),
  ...overbookingWarnings(study),
  ...networkWarnings(study, parts),
  ...competitionWarnings(study),
];
