import { parseWith } from '../support/parse.js';
import { scaleBlock } from './block.js';
import { marketIssues } from './market-checks.js';
import { type Market, marketFields } from './market-fields.js';

export const marketSchema = marketFields.check(({ value, issues }) => {
  if (issues.length > 0) return;
  for (const issue of marketIssues(value)) issues.push({ code: 'custom', input: value, ...issue });
});

/** Validates a market. `source` names its file in the message of an InputError. */
export const parseMarket = (input: unknown, source?: string): Market =>
  parseWith(marketSchema, input, source);

/** The market with `volume` times its customers, drifting `drift` times as fast. */
export function scaleMarket(market: Market, volume: number, drift = 1): Market {
  return {
    ...market,
    demand: scaleBlock(market.demand, volume),
    driftSd: scaleBlock(market.driftSd, volume * drift, drift),
    ...(market.priorSd && { priorSd: scaleBlock(market.priorSd, volume) }),
    ...(market.systematicSd && { systematicSd: scaleBlock(market.systematicSd, volume) }),
    ...(market.proportionalDrift && {
      proportionalDrift: { offset: market.proportionalDrift.offset * volume },
    }),
  };
}

/** A market as JSON, with each row of numbers on one line. */
export const formatMarket = (market: Market): string =>
  `${JSON.stringify(market, null, 2).replaceAll(/\[\n[\d\s.,e+-]+\]/g, (row) => row.replaceAll(/\s+/g, '').replaceAll(',', ', '))}\n`;
