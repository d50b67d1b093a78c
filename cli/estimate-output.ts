import { answerOf } from '../engine/analysis/estimate/estimate.js';
import { sum } from '../engine/support/sum.js';
import { counted } from '../engine/support/text.js';
import type { Estimated, EstimateResult } from '../operations/estimate/answer.js';
import { describeEstimate } from './block-table.js';
import { formatNumber, formatTable, printAnswer } from './output.js';

function describeMany(markets: readonly Estimated[]): string {
  const rows = markets.map(({ name, market, posterior: { departures, last, estimate } }) => {
    const { independent, volume, elasticity } = answerOf({ estimate, sd: null }, market).estimate;
    const figures = [sum(independent.flat()), sum(volume), ...elasticity];
    return [name, last.label, String(departures), ...figures.map(formatNumber)];
  });
  const header = ['market', 'up to', 'departures', 'independent', 'volume', 'elasticity at 360', '60', '0'];
  return `Demand per departure, over all slices (--json has every cell, with its sd)\n\n${formatTable([header, ...rows], 2)}`;
}

/** A line for each market, because a network's answer can be longer than a string may be. */
function printManyAsJson(markets: readonly Estimated[]): void {
  for (const [index, { name, market, posterior }] of markets.entries()) {
    const answer = JSON.stringify({ market: name, ...answerOf(posterior, market) });
    process.stdout.write(`${index === 0 ? '{"markets": [' : ','}\n${answer}`);
  }
  process.stdout.write('\n]}\n');
}

export function printEstimate({ markets, many, choice }: EstimateResult, json?: boolean): void {
  if (many) return json ? printManyAsJson(markets) : printAnswer(markets, false, describeMany);
  const [{ market, posterior }] = markets;
  printAnswer(answerOf(posterior, market), json, (answer) => {
    const day = (market.weekdayFactors ?? market.weekdayShape) ? ' on an average weekday' : '';
    const intervals = answer.sd ? 'with 95% intervals' : 'which has no intervals';
    return (
      `Demand per departure${day}, after ${counted(posterior.departures, 'departure')} up to ${posterior.last.label}, ` +
      `by ${choice.label}, ${intervals}\n\n${describeEstimate(answer, market)}`
    );
  });
}
