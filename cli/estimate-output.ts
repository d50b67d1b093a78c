import { answerOf, describeLearnt, type EstimateAnswer } from '../engine/analysis/estimate/estimate.js';
import { describeJump } from '../engine/analysis/estimate/jumps.js';
import type { Market } from '../engine/model/market-fields.js';
import { sum } from '../engine/support/sum.js';
import type { Estimated, EstimateResult } from '../operations/estimate/answer.js';
import { describeEstimate } from './block-table.js';
import { formatNumber, formatTable, printAnswer } from './output.js';

const TOTALS = ['independent', 'volume', 'elasticity at 360', '60', '0'];

const totalsOf = ({ independent, volume, elasticity }: EstimateAnswer['estimate']): string[] =>
  [sum(independent.flat()), sum(volume), ...elasticity].map(formatNumber);

function describeMany(markets: readonly Estimated[]): string {
  const rows = markets.map(({ name, market, posterior: { departures, last, estimate } }) => {
    return [
      name,
      last.label,
      String(departures),
      ...totalsOf(answerOf({ estimate, sd: null }, market).estimate),
    ];
  });
  const header = ['market', 'up to', 'departures', ...TOTALS];
  const jumps = markets.flatMap(
    ({ name, posterior }) => posterior.jumps?.map((jump) => `${name}: ${describeJump(jump)}`) ?? [],
  );
  return [
    'Demand per departure, over all slices (--json has every cell, with its sd)',
    formatTable([header, ...rows], 2),
    ...jumps,
  ].join('\n\n');
}

/** A line for each market, because a network's answer can be longer than a string may be. */
function printManyAsJson({ markets, skipped }: EstimateResult): void {
  for (const [index, { name, market, posterior }] of markets.entries()) {
    const answer = JSON.stringify({ market: name, ...answerOf(posterior, market) });
    process.stdout.write(`${index === 0 ? '{"markets": [' : ','}\n${answer}`);
  }
  process.stdout.write(skipped.length > 0 ? `\n], "skipped": ${JSON.stringify(skipped)}}\n` : '\n]}\n');
}

function describeCancellation({ cancellation }: EstimateAnswer, { classes, sliceEdges }: Market): string[] {
  if (!cancellation) return [];
  const percent = (chances: number[]): string[] => chances.map((chance) => (100 * chance).toFixed(1));
  const table = formatTable([
    ['days before', ...classes.map(({ name }) => name)],
    ...cancellation.rate.map((row, slice) => [String(sliceEdges[slice]), ...percent(row)]),
    ['no-shows', ...percent(cancellation.noShow)],
  ]);
  return ['Cancellations of late, in percent of the bookings on hand throughout a slice', table];
}

const SHOWN_OF_PATH = 12;

function describePath({ path = [] }: EstimateAnswer): string[] {
  if (path.length === 0) return [];
  const every = Math.ceil(path.length / SHOWN_OF_PATH);
  const rows = path
    .filter((_, at) => (path.length - 1 - at) % every === 0)
    .map(({ departure, estimate }) => [departure, ...totalsOf(estimate)]);
  return [
    'Demand over time, given the whole history (--json has every departure and cell, with its sd)',
    formatTable([['departure', ...TOTALS], ...rows]),
  ];
}

export function printEstimate(result: EstimateResult, json?: boolean): void {
  const { markets, many, choice } = result;
  if (many) return json ? printManyAsJson(result) : printAnswer(markets, false, describeMany);
  const [{ market, posterior }] = markets;
  printAnswer(answerOf(posterior, market), json, (answer) => {
    const day = market.calendar
      ? ' on an average date'
      : (market.weekdayFactors ?? market.weekdayShape)
        ? ' on an average weekday'
        : '';
    const intervals = answer.sd ? 'with 95% intervals' : 'which has no intervals';
    return [
      `Demand per departure${day}, after ${describeLearnt(posterior)}, by ${choice.label}, ${intervals}`,
      describeEstimate(answer, market),
      ...describePath(answer),
      ...(answer.logLikelihood === null
        ? []
        : [`Log-likelihood of the bookings: ${answer.logLikelihood.toFixed(1)}`]),
      ...describeCancellation(answer, market),
      ...(answer.jumps ?? []).map(describeJump),
    ].join('\n\n');
  });
}
