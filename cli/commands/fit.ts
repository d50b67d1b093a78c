import { parse } from 'node:path';
import { type Command, Option } from 'commander';
import { CLOSURE_KINDS, fitMarket, type FitOptions } from '../../engine/analysis/fit/fit.js';
import type { LayoutOptions } from '../../engine/analysis/fit/layout.js';
import { type Block, toVector } from '../../engine/model/block.js';
import type { Market } from '../../engine/model/market-fields.js';
import { formatMarket } from '../../engine/model/market.js';
import { LIMITS } from '../../engine/support/limits.js';
import { sum } from '../../engine/support/sum.js';
import { counted } from '../../engine/support/text.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { describeBlock } from '../block-table.js';
import { keepInput, writeOutput } from '../files.js';
import { faresOption, loadBareHistory, parseFare, type Spelling, withTable } from '../history-input.js';
import { example, jsonOption, wholeNumber } from '../options.js';
import { formatNumber, notify, printAnswer } from '../output.js';

type Options = Spelling & LayoutOptions & Partial<FitOptions> & { out: string; json?: boolean };

export function define(command: Command): void {
  withTable(command)
    .option(
      '--capacity <n>',
      'the seats (default: the most bookings of any departure)',
      wholeNumber(1, LIMITS.seats),
    )
    .addOption(faresOption())
    .option(
      '--reference-fare <fare>',
      'the fare at which volumes hold (default: the one nearest to the mean paid)',
      parseFare,
    )
    .addOption(
      new Option(
        '--closures <kind>',
        'what closed the classes (default: bid prices, unless the history shows otherwise)',
      ).choices(CLOSURE_KINDS),
    )
    .requiredOption('--out <market.json>', 'the file to write')
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop fit history.csv --capacity 120 --out market.json'))
    .action(fit);
}

async function fit(path: string, options: Options): Promise<void> {
  keepInput(path, options.out);
  const { departures, layout } = await loadBareHistory(path, options);
  const name = parse(path).name.trim().slice(0, LIMITS.nameLength) || 'market';
  const answer = await fitMarket(departures, layout, { ...options, name }, createWasmBackend());
  const { market, caveats } = answer;
  if (options.capacity === undefined)
    caveats.push(
      `A history does not show the capacity: it is taken as ${market.capacity}, from the fullest departure. Give the real one with --capacity.`,
    );
  await writeOutput(options.out, formatMarket(market));
  caveats.forEach(notify);
  printAnswer(answer, options.json, () =>
    [
      `Mean demand over ${counted(departures.length, 'departure')}`,
      describeBlock(market.demand, market),
      describeMovement(market),
      `Wrote ${options.out}. For today's demand, run estimate with it.`,
    ].join('\n\n'),
  );
}

function describeMovement({
  demand,
  driftSd,
  driftCorrelation = {},
  dispersion = 1,
  kFactor = 0,
  weekdayFactors,
  weekdayShape,
  closureFeedback,
}: Market): string {
  const percent = (share = 0): string => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
  const levels = (block: Block): number => sum(toVector(block).subarray(0, -3));
  const { all, class: ofClass, slice } = driftCorrelation;
  return [
    `Drift: ${levels(demand) > 0 ? percent(levels(driftSd) / levels(demand)) : 'unknown share'} of the level a departure`,
    `Shared drift: ${percent(all)} by all demand, ${percent(ofClass)} within a class, ${percent(slice)} within a slice`,
    `Dispersion: ${formatNumber(dispersion)} and k-factor: ${kFactor.toFixed(2)} (1 and 0 for Poisson counts)`,
    `Weekday factors from Monday: ${weekdayFactors?.map((factor) => factor.toFixed(2)).join(', ') ?? 'no evidence of any'}`,
    ...(weekdayShape ? ['Some classes or cells have a week of their own (weekdayShape).'] : []),
    ...(closureFeedback ? [`Closure feedback: ${closureFeedback.toFixed(1)} seats a booking`] : []),
  ].join('\n');
}
