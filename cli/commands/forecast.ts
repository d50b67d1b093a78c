import type { Command } from 'commander';
import { LIMITS } from '../../engine/support/limits.js';
import { forecastOperation } from '../../operations/forecast/operation.js';
import { controlsCsv, forecastCsv } from '../../operations/forecast/answer.js';
import type { GivenDocument } from '../../operations/support/inputs.js';
import { commandContext } from '../context.js';
import { givenTable, keepInput, readInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { describeForecast } from '../forecast-output.js';
import { givenNetwork } from '../inputs.js';
import { openMarkets } from '../markets.js';
import { example, jsonOption, marketsOption, workersOption } from '../options.js';
import { notify, printAnswer } from '../output.js';

interface Flags {
  market?: string;
  network?: string;
  overrides?: string;
  controls?: string;
  estimator?: string;
  report?: string;
  csv?: string;
  curves?: boolean;
  workers?: number;
  json?: boolean;
}

export function define(command: Command): void {
  addFlags(command, forecastOperation.options, ['include'])
    .argument('<history>', 'a history that was imported with --as-of, as CSV or .xlsx')
    .addOption(marketsOption().makeOptionMandatory(false))
    .option(
      '--network <network>',
      'the legs that the markets share; without --market, a network with its markets',
    )
    .option(
      '--overrides <overrides.csv>',
      'from, to, perhaps market, and any of demand_factor, capacity, lowest_class',
    )
    .option(
      '--controls <controls.csv>',
      'write the booking limits with a row for each departure, day and class',
    )
    .option('--report <report.html>', 'write a report with the booking curves')
    .option('--csv <forecast.csv>', 'write the forecast with a row for each departure')
    .option('--curves', "with --json, add each departure's booking curve and its usual band")
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop forecast history.csv --market market.json --ahead 7 --controls controls.csv --csv forecast.csv',
      ),
    )
    .action(forecast);
}

/** Beside --market, its trips name markets of the history, and not files. */
const networkOf = async (path: string, { market }: Flags): Promise<GivenDocument> =>
  market === undefined
    ? givenNetwork(path)
    : { contents: await readInput(path, LIMITS.documentBytes), source: path };

async function forecast(path: string, flags: Flags, command: Command): Promise<void> {
  const { report, csv, controls, market, network, overrides } = flags;
  for (const input of [path, market, network, overrides])
    if (input !== undefined) keepInput(input, report, csv, controls);
  const include = [report !== undefined && 'report', flags.curves && 'curves'].filter(Boolean);
  const options = readFlags(command, forecastOperation.options, { include });
  const inputs = {
    history: givenTable(path),
    market: market === undefined ? undefined : await openMarkets(market),
    network: network === undefined ? undefined : await networkOf(network, flags),
    overrides: overrides === undefined ? undefined : givenTable(overrides),
  };
  const result = await forecastOperation.run(inputs, options, await commandContext(flags));

  if (report !== undefined) await writeOutput(report, result.report!);
  if (csv !== undefined) await writeOutput(csv, forecastCsv(result));
  if (controls !== undefined) await writeOutput(controls, controlsCsv(result));
  const answer = forecastOperation.answerOf(result, { ...options, include: [] });
  printAnswer(answer, flags.json, () => describeForecast(result));
  for (const written of [report, csv, controls]) if (written !== undefined) notify(`Wrote ${written}.`);
}
