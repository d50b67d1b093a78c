import type { Command } from 'commander';
import { simulateOperation } from '../../operations/simulate/operation.js';
import { commandContext } from '../context.js';
import { keepInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { givenNetwork, loadMarket } from '../inputs.js';
import { networkOption } from '../networks.js';
import { example, jsonOption, marketOption } from '../options.js';
import { printAnswer } from '../output.js';

interface Flags {
  market?: string;
  network?: string;
  estimator: string;
  out: string;
  bookings?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command.addOption(marketOption().makeOptionMandatory(false)).addOption(networkOption());
  addFlags(command, simulateOperation.options, ['include'])
    .requiredOption('--out <history.csv>', 'the file to write')
    .option('--bookings <bookings.csv>', 'also write a dated list of the bookings, to try import on')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop simulate --market domestic --departures 60 --out history.csv',
        'fareloop simulate --network hub --out history.csv',
      ),
    )
    .action(simulate);
}

async function simulate(flags: Flags, command: Command): Promise<void> {
  for (const input of [flags.market, flags.network])
    if (input !== undefined) keepInput(input, flags.out, flags.bookings);
  keepInput(flags.out, flags.bookings);
  const options = readFlags(command, simulateOperation.options);
  const market = flags.market === undefined ? undefined : await loadMarket(flags.market);
  const network = flags.network === undefined ? undefined : await givenNetwork(flags.network);
  const result = await simulateOperation.run({ market, network }, options, await commandContext(flags));
  await writeOutput(flags.out, result.history());
  if (flags.bookings !== undefined) await writeOutput(flags.bookings, result.bookings());
  printAnswer(result.figures, flags.json, (figures) => {
    const { departures, revenue, perfectRevenue, loadFactor, deniedBoardings, emptySeats = 0 } = figures;
    return [
      `Wrote ${departures} departures of ${result.name} to ${flags.out}.`,
      `Mean revenue ${revenue.toFixed(0)}, against ${perfectRevenue.toFixed(0)} with a perfect forecast; load factor ${loadFactor.toFixed(2)}.`,
      ...(deniedBoardings === undefined
        ? []
        : [
            `A departure has ${deniedBoardings.toFixed(2)} denied boardings and ${emptySeats.toFixed(1)} empty seats.`,
          ]),
    ].join('\n');
  });
}
