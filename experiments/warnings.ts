import { floorWarning } from '../engine/inference/bound/start.js';
import { scaleMarket } from '../engine/model/market.js';
import { DEFAULT_MODEL } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import { createScenario } from '../engine/simulation/scenario.js';
import { resolveMarket } from './markets.js';
import type { Study } from './study-fields.js';
import { worldVariants } from './sweep.js';

/** What a user should know before they read a study's efficiencies. */
export function studyWarnings(study: Study, parts = builtInParts): string[] {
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
