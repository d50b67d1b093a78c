import type { Command } from 'commander';
import { formatMarket } from '../../engine/model/market.js';
import { LIMITS } from '../../engine/support/limits.js';
import { estimateOperation } from '../../operations/estimate/operation.js';
import { csvOf, stateOf, updatedMarketOf, updatedNetworkOf } from '../../operations/estimate/answer.js';
import { commandContext } from '../context.js';
import { printEstimate } from '../estimate-output.js';
import { givenTable, keepInput, streamInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { givenNetwork } from '../inputs.js';
import { openMarkets, writeMarketInto } from '../markets.js';
import { networkOption, writeNetwork } from '../networks.js';
import { example, jsonOption, marketsOption, workersOption } from '../options.js';
import { notify } from '../output.js';

interface Flags {
  market?: string;
  network?: string;
  estimator?: string;
  resume?: string;
  saveState?: string;
  out?: string;
  report?: string;
  csv?: string;
  workers?: number;
  json?: boolean;
}

export function define(command: Command): void {
  addFlags(command, estimateOperation.options, ['include', 'describe'])
    .argument('<history>', 'a history, as CSV or .xlsx')
    .addOption(marketsOption().makeOptionMandatory(false))
    .addOption(networkOption())
    .option(
      '--out <market.json>',
      'write the market or network with the estimate as its demand; a folder for many markets',
    )
    .option('--report <report.html>', 'write a report with plots')
    .option('--csv <estimates.csv>', 'write the estimates with a row for each parameter')
    .option('--save-state <state.jsonl>', "save the estimator's state, to go on from it later")
    .option(
      '--resume <state.jsonl>',
      'go on from a saved state, with its estimator and the departures after it',
    )
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop estimate history.csv --market market.json --report demand.html --save-state state.jsonl',
        'fareloop estimate today.csv --market market.json --resume state.jsonl --save-state state.jsonl',
      ),
    )
    .action(estimate);
}

async function estimate(path: string, flags: Flags, command: Command): Promise<void> {
  const { out, report, csv, saveState, resume } = flags;
  keepInput(path, out, report, csv, saveState);
  for (const input of [flags.market, flags.network])
    if (input !== undefined) keepInput(input, report, csv, saveState);
  if (resume !== undefined) keepInput(resume, out, report, csv);
  const include = [report !== undefined && 'report', saveState !== undefined && 'state'].filter(Boolean);
  const options = readFlags(command, estimateOperation.options, { include });
  const inputs = {
    history: givenTable(path),
    market: flags.market === undefined ? undefined : await openMarkets(flags.market),
    network: flags.network === undefined ? undefined : await givenNetwork(flags.network),
    resume:
      resume === undefined ? undefined : { bytes: streamInput(resume, LIMITS.stateBytes), source: resume },
  };
  const result = await estimateOperation.run(inputs, options, await commandContext(flags));

  if (out !== undefined && result.network)
    await writeNetwork(out, updatedNetworkOf(result.network, result.markets));
  else if (out !== undefined) {
    for (const estimated of result.markets) {
      const market = updatedMarketOf(estimated, result.many);
      await (result.many ? writeMarketInto(out, market) : writeOutput(out, formatMarket(market)));
    }
  }
  if (report !== undefined) await writeOutput(report, result.report!);
  if (csv !== undefined) await writeOutput(csv, csvOf(result));
  printEstimate(result, flags.json);
  if (saveState !== undefined) await writeOutput(saveState, stateOf(result));
  for (const written of [out, report, csv, saveState]) if (written !== undefined) notify(`Wrote ${written}.`);
}
