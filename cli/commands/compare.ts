import type { Command } from 'commander';
import type { Comparison } from '../../experiments/comparison.js';
import { formatInterval } from '../../experiments/report/numbers.js';
import { POOLED } from '../../experiments/study-checks.js';
import { compareOperation } from '../../operations/compare.js';
import { commandContext } from '../context.js';
import { example, jsonOption } from '../options.js';
import { formatTable, printAnswer } from '../output.js';
import { runFiles } from '../run-folder.js';

export function define(command: Command): void {
  command
    .argument('<first>', "a finished run's folder")
    .argument('<second>', 'another, from which the first is subtracted')
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop compare runs/before runs/after'))
    .action(compare);
}

const HEADINGS = {
  efficiency: 'efficiency',
  revenueGapPercent: 'revenue gap, points',
  expectedRevenueGapPercent: 'expected gap, points',
  revenue: 'revenue',
  rivalRevenue: "rivals' revenue",
};

/** The rows pooled over all markets and volumes. */
function describe({ paired, changed, differences }: Comparison, first: string, second: string): string {
  const pooled = differences.filter(({ market, volume }) => market === POOLED && volume === POOLED);
  const settings = Object.keys(pooled[0].swept ?? {});
  const measures = (Object.keys(HEADINGS) as (keyof typeof HEADINGS)[]).filter((name) =>
    pooled.some((row) => row[name]),
  );
  const rows = pooled.map((row) => [
    row.estimator === row.baseline ? row.estimator : `${row.estimator} minus ${row.baseline}`,
    ...settings.map((setting) => String(row.swept![setting] ?? row.baselineSwept![setting] ?? '')),
    ...measures.map((name) => formatInterval(row[name] ?? null)),
  ]);
  return [
    `${second} minus ${first}: pooled over markets and volumes, with ${paired ? 'paired' : 'unpaired'} 95% intervals`,
    changed.length > 0 ? `The studies differ in ${changed.join(', ')}.\n` : 'The studies are the same.\n',
    formatTable([['estimator', ...settings, ...measures.map((name) => HEADINGS[name])], ...rows]),
  ].join('\n');
}

async function compare(
  firstFolder: string,
  secondFolder: string,
  { json }: { json?: boolean },
): Promise<void> {
  const [first, firstSimulations] = runFiles(firstFolder);
  const [second, secondSimulations] = runFiles(secondFolder);
  const answer = await compareOperation.run(
    { first, firstSimulations, second, secondSimulations },
    {},
    await commandContext(),
  );
  printAnswer(answer, json, (comparison) => describe(comparison, firstFolder, secondFolder));
}
