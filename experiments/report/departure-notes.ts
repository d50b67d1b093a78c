import type { DepartureForecast } from '../../engine/analysis/forecast/answer.js';

/** What the overrides set, as in "demand × 1.2, capacity 96". */
export function describeOverride({ overridden = {} }: DepartureForecast): string {
  const { demandFactor, capacity, lowestClass } = overridden;
  return [
    demandFactor !== undefined && `demand × ${demandFactor}`,
    capacity !== undefined && `capacity ${capacity}`,
    lowestClass !== undefined && `nothing below ${lowestClass}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Why a departure's controls are not simply those of its forecast. Empty where they are. */
export const noteOf = (departure: DepartureForecast): string =>
  [departure.overridden && `Overridden: ${describeOverride(departure)}.`, departure.caveat]
    .filter(Boolean)
    .join(' ');
