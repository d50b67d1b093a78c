import type { Command } from 'commander';
import { optimizeOperation } from '../../operations/optimize.js';
import { commandContext } from '../context.js';
import { addFlags, readFlags } from '../flags.js';
import { loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption } from '../options.js';
import { printAnswer } from '../output.js';
import { describePlan } from '../plan-output.js';

export function define(command: Command): void {
  addFlags(command.addOption(marketOption()), optimizeOperation.options)
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop optimize --market domestic',
        'fareloop optimize --market today.json --date 2026-03-06',
      ),
    )
    .action(optimize);
}

async function optimize(flags: { market: string; json?: boolean }, command: Command): Promise<void> {
  const options = readFlags(command, optimizeOperation.options);
  const market = await loadMarket(flags.market);
  const plan = await optimizeOperation.run({ market }, options, await commandContext());
  printAnswer(plan, flags.json, () => describePlan(plan, market));
}
