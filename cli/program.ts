import { Command } from 'commander';
import { VERSION } from '../engine/support/version.js';

/** Each has a file of its name in commands/. */
export const COMMANDS = {
  run: 'run a study, or resume or grow one',
  report: "redraw a run's report from its stored results",
  compare: 'give the differences between two runs',
  simulate: 'run one closed loop and write it as a history',
  estimate: 'estimate demand from a history, with its uncertainty',
  bound: 'compute the posterior Cramér-Rao bound for a history',
  optimize: 'compute bid prices and transformed fares',
  import: 'turn a list of bookings into a history',
  fit: 'calibrate a market from a history',
  forecast: 'forecast the departures on sale, with their bid prices',
  daily: 'import, fit, forecast and control all markets of an export, and list what changed',
  backtest: 'score the forecasts that could have been made of a history',
  serve: 'serve the API and its page',
  worker: 'compute queued simulations on this machine',
  attach: 'lend this machine to a server, for the runs that it cannot compute',
  publish: 'upload a finished run to a server',
  doctor: 'say which backends work here, and why the others do not',
};

interface CommandFile {
  define(command: Command): void;
}

/** Only a command that is among `words` is loaded, so that none pays for another's dependencies. */
export async function createProgram(words: readonly string[]): Promise<Command> {
  const program = new Command('fareloop')
    .description('Measures demand estimators inside the revenue management feedback loop.')
    .version(VERSION)
    .exitOverride()
    .addHelpText('after', '\nExample:\n  fareloop run quick');
  const named = words.find((word) => Object.hasOwn(COMMANDS, word));
  for (const [name, description] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    if (name === named) ((await import(`./commands/${name}.js`)) as CommandFile).define(command);
  }
  return program;
}
