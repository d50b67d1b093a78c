import type { Command } from 'commander';
import { simulateOperation } from '../../operations/simulate.js';
import { commandContext } from '../context.js';
import { keepInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption } from '../options.js';
import { printAnswer } from '../output.js';

interface Flags {
  market: string;
  estimator: string;
  out: string;
  bookings?: string;
  json?: boolean;
}

export function define(command: Command): void {
  addFlags(command.addOption(marketOption()), simulateOperation.options, ['include'])
    .requiredOption('--out <history.csv>', 'the file to write')
    .option('--bookings <bookings.csv>', 'also write a dated list of the bookings, to try import on')
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop simulate --market domestic --departures 60 --out history.csv'))
    .action(simulate);
}

async function simulate(flags: Flags, command: Command): Promise<void> {
  keepInput(flags.market, flags.out, flags.bookings);
  keepInput(flags.out, flags.bookings);
  const options = readFlags(command, simulateOperation.options);
  const market = await loadMarket(flags.market);
  const result = await simulateOperation.run({ market }, options, await commandContext(flags));
  await writeOutput(flags.out, result.history());
  if (flags.bookings !== undefined) await writeOutput(flags.bookings, result.bookings());
  printAnswer(result.figures, flags.json, (figures) => {
    const { departures, revenue, perfectRevenue, loadFactor, deniedBoardings, emptySeats = 0 } = figures;
    return [
      `Wrote ${departures} departures of ${market.name} to ${flags.out}.`,
      `Mean revenue ${revenue.toFixed(0)}, against ${perfectRevenue.toFixed(0)} with a perfect forecast; load factor ${loadFactor.toFixed(2)}.`,
      ...(deniedBoardings === undefined
        ? []
        : [
            `A departure has ${deniedBoardings.toFixed(2)} denied boardings and ${emptySeats.toFixed(1)} empty seats.`,
          ]),
    ].join('\n');
  });
}
