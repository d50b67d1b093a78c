import type { Command } from 'commander';
import { forecastOperation } from '../../operations/forecast/operation.js';
import { forecastCsv } from '../../operations/forecast/answer.js';
import { commandContext } from '../context.js';
import { givenTable, keepInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { describeForecast } from '../forecast-output.js';
import { openMarkets } from '../markets.js';
import { example, jsonOption, marketsOption, workersOption } from '../options.js';
import { notify, printAnswer } from '../output.js';

interface Flags {
  market: string;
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
    .addOption(marketsOption())
    .option('--report <report.html>', 'write a report with the booking curves')
    .option('--csv <forecast.csv>', 'write the forecast with a row for each departure')
    .option('--curves', "with --json, add each departure's booking curve and its usual band")
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example('fareloop forecast history.csv --market market.json --report forecast.html --csv forecast.csv'),
    )
    .action(forecast);
}

async function forecast(path: string, flags: Flags, command: Command): Promise<void> {
  const { report, csv } = flags;
  for (const input of [path, flags.market]) keepInput(input, report, csv);
  const include = [report !== undefined && 'report', flags.curves && 'curves'].filter(Boolean);
  const options = readFlags(command, forecastOperation.options, { include });
  const inputs = { history: givenTable(path), market: await openMarkets(flags.market) };
  const result = await forecastOperation.run(inputs, options, await commandContext(flags));

  if (report !== undefined) await writeOutput(report, result.report!);
  if (csv !== undefined) await writeOutput(csv, forecastCsv(result));
  const answer = forecastOperation.answerOf(result, { ...options, include: [] });
  printAnswer(answer, flags.json, () => describeForecast(result));
  for (const written of [report, csv]) if (written !== undefined) notify(`Wrote ${written}.`);
}
