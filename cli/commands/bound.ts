import type { Command } from 'commander';
import { boundOperation } from '../../operations/bound.js';
import { describeBlock } from '../block-table.js';
import { commandContext } from '../context.js';
import { givenTable } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption } from '../options.js';
import { formatNumber, printAnswer } from '../output.js';

export function define(command: Command): void {
  addFlags(command, boundOperation.options)
    .argument('<history>', 'a history, as CSV or .xlsx')
    .addOption(marketOption())
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop bound history.csv --market domestic'))
    .action(bound);
}

async function bound(path: string, own: { market: string; json?: boolean }, command: Command): Promise<void> {
  const options = readFlags(command, boundOperation.options);
  const inputs = { history: givenTable(path), market: await loadMarket(own.market) };
  const answer = await boundOperation.run(inputs, options, await commandContext());
  printAnswer(answer, own.json, ({ trace, sd, steadyStateTrace }) =>
    [
      `Trace of the bound: ${formatNumber(trace)} (steady state: ${steadyStateTrace === null ? 'none' : formatNumber(steadyStateTrace)})`,
      'The least standard deviation that any estimator can reach',
      describeBlock(sd, inputs.market),
    ].join('\n\n'),
  );
}
