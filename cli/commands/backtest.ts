import type { Command } from 'commander';
import { backtestOperation } from '../../operations/backtest/operation.js';
import { describeBacktest } from '../backtest-output.js';
import { commandContext } from '../context.js';
import { givenTable } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { openMarkets } from '../markets.js';
import { eventsOption, example, jsonOption, marketsOption, workersOption } from '../options.js';
import { printAnswer } from '../output.js';

interface Flags {
  market?: string;
  estimator?: string[];
  events?: string;
  workers?: number;
  json?: boolean;
}

export function define(command: Command): void {
  addFlags(command, backtestOperation.options)
    .argument('<history>', 'a history, as CSV or .xlsx')
    .addOption(marketsOption().makeOptionMandatory(false))
    .addOption(eventsOption())
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop backtest history.csv --train 50',
        'fareloop backtest history.csv --train 180 --horizons 7,30 --estimator blend',
      ),
    )
    .action(backtest);
}

async function backtest(path: string, flags: Flags, command: Command): Promise<void> {
  const options = readFlags(command, backtestOperation.options);
  const market = flags.market === undefined ? undefined : await openMarkets(flags.market);
  const events = flags.events === undefined ? undefined : givenTable(flags.events);
  const result = await backtestOperation.run(
    { history: givenTable(path), events, market },
    options,
    await commandContext(flags),
  );
  printAnswer(backtestOperation.answerOf(result, options), flags.json, () => describeBacktest(result));
}
