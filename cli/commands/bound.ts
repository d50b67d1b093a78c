import type { Command } from 'commander';
import { boundHistory } from '../../engine/analysis/bound.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { describeBlock } from '../block-table.js';
import { loadHistory, type Spelling, withTable } from '../history-input.js';
import { loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption } from '../options.js';
import { formatNumber, printAnswer } from '../output.js';

export function define(command: Command): void {
  withTable(command)
    .addOption(marketOption())
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop bound history.csv --market domestic'))
    .action(bound);
}

async function bound(path: string, options: Spelling & { market: string; json?: boolean }): Promise<void> {
  const market = await loadMarket(options.market);
  const answer = await boundHistory(await loadHistory(path, market, options), market, createWasmBackend());
  printAnswer(answer, options.json, ({ trace, sd, steadyStateTrace }) =>
    [
      `Trace of the bound: ${formatNumber(trace)} (steady state: ${steadyStateTrace === null ? 'none' : formatNumber(steadyStateTrace)})`,
      'The least standard deviation that any estimator can reach',
      describeBlock(sd, market),
    ].join('\n\n'),
  );
}
