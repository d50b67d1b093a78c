import { type Command, Option } from 'commander';
import { simulateOperation } from '../../operations/simulate/operation.js';
import { commandContext } from '../context.js';
import { keepInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { givenNetwork, loadCompetition, loadMarket } from '../inputs.js';
import { networkOption } from '../networks.js';
import { example, jsonOption, marketOption } from '../options.js';
import { printAnswer } from '../output.js';

interface Flags {
  market?: string;
  network?: string;
  competition?: string;
  rivals?: string;
  estimator: string;
  out: string;
  bookings?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(marketOption().makeOptionMandatory(false))
    .addOption(networkOption())
    .addOption(
      new Option(
        '--competition <competition>',
        "in place of --market: a competition's file, or a built-in competition's name",
      ).conflicts(['market', 'network']),
    );
  addFlags(command, simulateOperation.options, ['include'])
    .requiredOption('--out <history.csv>', 'the file to write')
    .option('--bookings <bookings.csv>', 'also write a dated list of the bookings, to try import on')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop simulate --market domestic --departures 60 --out history.csv',
        'fareloop simulate --network hub --out history.csv',
        'fareloop simulate --competition three-markets --rivals leg-emsr-em --out history.csv',
      ),
    )
    .action(simulate);
}

async function simulate(flags: Flags, command: Command): Promise<void> {
  for (const input of [flags.market, flags.network, flags.competition])
    if (input !== undefined) keepInput(input, flags.out, flags.bookings);
  keepInput(flags.out, flags.bookings);
  const options = readFlags(command, simulateOperation.options);
  const market = flags.market === undefined ? undefined : await loadMarket(flags.market);
  const network = flags.network === undefined ? undefined : await givenNetwork(flags.network);
  const loaded = flags.competition === undefined ? undefined : await loadCompetition(flags.competition);
  const competition = typeof loaded === 'string' ? { name: loaded } : loaded && { value: loaded };
  const context = await commandContext({ ...flags, estimator: [flags.estimator, flags.rivals ?? []].flat() });
  const result = await simulateOperation.run({ market, network, competition }, options, context);
  await writeOutput(flags.out, result.history());
  if (flags.bookings !== undefined) await writeOutput(flags.bookings, result.bookings());
  printAnswer(result.figures, flags.json, (figures) => {
    const {
      departures,
      revenue,
      perfectRevenue,
      rivalRevenue,
      loadFactor,
      deniedBoardings,
      emptySeats = 0,
    } = figures;
    const beside = [
      perfectRevenue === undefined ? '' : `, against ${perfectRevenue.toFixed(0)} with a perfect forecast`,
      rivalRevenue === undefined ? '' : `, against ${rivalRevenue.toFixed(0)} for a rival`,
    ];
    return [
      `Wrote ${departures} departures of ${result.name} to ${flags.out}.`,
      `Mean revenue ${revenue.toFixed(0)}${beside.join('')}; load factor ${loadFactor.toFixed(2)}.`,
      ...(deniedBoardings === undefined
        ? []
        : [
            `A departure has ${deniedBoardings.toFixed(2)} denied boardings and ${emptySeats.toFixed(1)} empty seats.`,
          ]),
    ].join('\n');
  });
}
