import { parse } from 'node:path';
import type { Command } from 'commander';
import { formatMarket } from '../../engine/model/market.js';
import { LIMITS } from '../../engine/support/limits.js';
import { fitOperation } from '../../operations/fit/operation.js';
import { commandContext } from '../context.js';
import { givenTable, keepInput, writeOutput } from '../files.js';
import { caveatsOf, describeFit } from '../fit-output.js';
import { addFlags, readFlags } from '../flags.js';
import { writeMarketInto } from '../markets.js';
import { eventsOption, example, jsonOption, workersOption } from '../options.js';
import { notify, printAnswer } from '../output.js';

interface Flags {
  out: string;
  events?: string;
  workers?: number;
  json?: boolean;
}

export function define(command: Command): void {
  addFlags(command, fitOperation.options, ['name'])
    .argument('<history>', 'a history, as CSV or .xlsx')
    .requiredOption('--out <market.json>', 'the file to write; a folder for many markets')
    .addOption(eventsOption())
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop fit history.csv --capacity 120 --out market.json',
        'fareloop fit routes.csv --out markets',
      ),
    )
    .action(fit);
}

async function fit(path: string, flags: Flags, command: Command): Promise<void> {
  const { out } = flags;
  keepInput(path, out);
  if (flags.events !== undefined) keepInput(flags.events, out);
  const name = parse(path).name.trim().slice(0, LIMITS.nameLength) || undefined;
  const options = readFlags(command, fitOperation.options, { name });
  const events = flags.events === undefined ? undefined : givenTable(flags.events);
  const result = await fitOperation.run(
    { history: givenTable(path), events },
    options,
    await commandContext(flags),
  );
  for (const { market } of result.fitted)
    await (result.many ? writeMarketInto(out, market) : writeOutput(out, formatMarket(market)));
  caveatsOf(result).forEach(notify);
  printAnswer(
    fitOperation.answerOf(result, options),
    flags.json,
    () => `${describeFit(result)}\n\nWrote ${out}. For today's demand, run estimate with it.`,
  );
}
