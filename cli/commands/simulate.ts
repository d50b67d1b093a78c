import { type Command, Option } from 'commander';
import { simulateHistory } from '../../engine/analysis/simulate.js';
import { AVAILABILITY_KINDS, type AvailabilityKind } from '../../engine/control/availability.js';
import { writeBookings, writeHistory } from '../../engine/files/history/write.js';
import { LIMITS } from '../../engine/support/limits.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { keepInput, writeOutput } from '../files.js';
import { loadEstimator, loadMarket } from '../inputs.js';
import { estimatorOption, example, jsonOption, marketOption, seedOption, wholeNumber } from '../options.js';
import { printAnswer } from '../output.js';

interface Options {
  market: string;
  estimator: string;
  departures: number;
  seed: number;
  availability: AvailabilityKind;
  out: string;
  bookings?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(marketOption())
    .addOption(estimatorOption())
    .option('--departures <n>', 'how many departures', wholeNumber(1, LIMITS.departures), 100)
    .addOption(seedOption().default(1))
    .addOption(
      new Option('--availability <kind>', 'how open shares are recorded')
        .choices(AVAILABILITY_KINDS)
        .default('interpolated'),
    )
    .requiredOption('--out <history.csv>', 'the file to write')
    .option('--bookings <bookings.csv>', 'also write a dated list of the bookings, to try import on')
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop simulate --market domestic --departures 60 --out history.csv'))
    .action(simulate);
}

async function simulate(options: Options): Promise<void> {
  keepInput(options.market, options.out, options.bookings);
  const market = await loadMarket(options.market);
  const estimator = await loadEstimator(options.estimator);
  const { history, outcome } = await simulateHistory(market, { ...options, estimator }, createWasmBackend());
  await writeOutput(options.out, writeHistory(history, market));
  if (options.bookings !== undefined)
    await writeOutput(options.bookings, writeBookings(history, market, options.seed));
  const { revenue, perfectRevenue, loadFactor } = outcome;
  printAnswer(
    { departures: options.departures, revenue, perfectRevenue, loadFactor },
    options.json,
    () =>
      `Wrote ${options.departures} departures of ${market.name} to ${options.out}.\n` +
      `Mean revenue ${revenue.toFixed(0)}, against ${perfectRevenue.toFixed(0)} with a perfect forecast; load factor ${loadFactor.toFixed(2)}.`,
  );
}
