import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import type { Command } from 'commander';
import { builtInParts } from '../../engine/parts/table.js';
import { InputError } from '../../engine/support/input-error.js';
import { batchSimulations } from '../../experiments/batches.js';
import { formatDuration, LONG_SECONDS } from '../../experiments/duration.js';
import { type PlannedSimulation, planStudy } from '../../experiments/plan.js';
import type { Study } from '../../experiments/study-fields.js';
import { summarize } from '../../experiments/summary.js';
import { studyWarnings } from '../../experiments/warnings.js';
import { describeSize, measureStudy } from '../../operations/size.js';
import { discardCheckpoints } from '../checkpoints/folder.js';
import type { Compute } from '../compute-task.js';
import { type ComputeOptions, openCompute } from '../compute.js';
import { causeOf } from '../failure.js';
import { loadStudy } from '../inputs.js';
import { loadParts } from '../modules.js';
import {
  backendOption,
  checkpointOption,
  example,
  jsonOption,
  seedOption,
  workersOption,
} from '../options.js';
import { notify, printAnswer } from '../output.js';
import { Progress, wallSeconds } from '../progress.js';
import { describeResults } from '../results-table.js';
import { openRunFolder, type RunFolder, writeArtifacts } from '../run-folder.js';

interface Options extends Pick<ComputeOptions, 'backend' | 'workers'> {
  checkpoint: number;
  out?: string;
  seed?: number;
  dryRun?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<study>', 'a JSON or YAML file, or a built-in name such as paper or quick')
    .option('--out <dir>', "the run's folder (default: runs/<name>)")
    .option('--dry-run', 'check the study and tell its size, without computing or writing anything')
    .addOption(backendOption())
    .addOption(workersOption())
    .addOption(checkpointOption())
    .addOption(seedOption())
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop run quick --out runs/first', 'fareloop run mine.yaml --dry-run'))
    .action(run);
}

function defaultFolder({ name }: Study, seed?: number): string {
  const safe = name.replaceAll(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60);
  return join('runs', seed === undefined ? safe : `${safe}-seed-${seed}`);
}

async function run(name: string, options: Options): Promise<void> {
  const study = await loadStudy(name, options.seed === undefined ? {} : { seed: options.seed });
  const parts = (await loadParts(study)) ?? builtInParts;
  for (const warning of studyWarnings(study, parts)) notify(`warning: ${warning}`);
  if (options.dryRun) return printAnswer(measureStudy(study, { parts, notify }), options.json, describeSize);
  const path = options.out ?? defaultFolder(study, options.seed);
  const checkpoints = { folder: join(path, 'checkpoints'), seconds: options.checkpoint };
  const compute = await openCompute({ ...options, study, checkpoints });
  const folder = await openRunFolder(path, study).catch(async (error: unknown) => {
    await compute.close();
    throw error;
  });
  try {
    const plan = planStudy(folder.study, undefined, parts);
    for (const field of ['covariance', 'truth'] as const) {
      if (folder.study[field] !== study[field] && !folder.summary)
        notify(
          `${path} was begun by an earlier release, and so goes on with ${field}: ${folder.study[field]}`,
        );
    }
    if (folder.damagedLines > 0)
      notify(`${path}: ${folder.damagedLines} damaged stored simulations will be computed again`);
    if (folder.rows.length > 0)
      notify(`${path} holds ${folder.rows.length} of ${plan.length} simulations already`);
    if (!folder.summary) await computeMissing(plan, folder, compute);
    await discardCheckpoints(checkpoints.folder);
    const summary = folder.summary ?? summarize(folder.study, folder.rows, folder.seconds);
    await writeArtifacts(path, summary, folder.rows);
    printAnswer(summary, options.json, describeResults);
    notify(
      `\nComputed in ${formatDuration(summary.provenance.seconds)} on ${summary.provenance.backend}. The results are in ${path}`,
    );
  } finally {
    await Promise.all([compute.close(), folder.close()]);
  }
}

async function computeMissing(plan: PlannedSimulation[], folder: RunFolder, compute: Compute): Promise<void> {
  const stored = new Set(folder.rows.map(({ index }) => index));
  const pending = plan.filter(({ index }) => !stored.has(index));
  const batches = batchSimulations(pending, compute.batchSize).values();
  if (wallSeconds(pending, 1) >= LONG_SECONDS) {
    const time = formatDuration(wallSeconds(pending, compute.lanes));
    notify(
      `This is planned to take about ${time}, ${compute.lanes} at a time. After Ctrl-C, the same command goes on from the finished simulations and the checkpoints.`,
    );
  }
  // This thread only waits from here on, so it loads the report's packages now. A failure shows when they are used.
  import('../../experiments/report/report.js').catch(() => {});
  const progress = new Progress(plan.length, pending, compute.lanes);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const interrupt = (): void => stop.abort(new Error('interrupted'));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);

  async function lane(): Promise<void> {
    for (const batch of batches) {
      folder.store(
        await compute.run(
          folder.study,
          batch.map(({ index }) => index),
          stop.signal,
          (part) => progress.advance(batch, part),
        ),
      );
      progress.finish(batch);
    }
  }
  await Promise.all(
    Array.from({ length: compute.lanes }, () => lane().catch((error: unknown) => stop.abort(error))),
  );
  progress.stop();
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt);

  if (!stop.signal.aborted) return;
  if (stop.signal.reason instanceof InputError) throw stop.signal.reason;
  const kept = `${folder.rows.length} of ${plan.length} simulations are stored; the same command goes on from there.`;
  throw new Error(`${causeOf(stop.signal.reason)}. ${kept}`, { cause: stop.signal.reason });
}
