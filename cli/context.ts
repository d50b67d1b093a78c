import { availableParallelism } from 'node:os';
import type { Study } from '../experiments/study-fields.js';
import { type Context, createContext, type RunJobs } from '../operations/support/context.js';
import { readEstimator } from '../operations/support/options.js';
import { createThreadedBackend } from './crew/backend.js';
import { runOnThreads } from './jobs/threads.js';
import { describeModule, loadParts, modulesOfEstimator } from './modules.js';
import { notify } from './output.js';

export interface CommandSettings {
  workers?: number;
  /** What `--estimator` was given, so that the modules that it names are loaded. */
  estimator?: string | readonly string[];
}

/** Work that ends sooner needs no progress. */
const MILLISECONDS_BETWEEN_LINES = 3000;

function showProgress(): (done: number, total: number) => void {
  let shown = Date.now();
  return (done, total) => {
    if (Date.now() - shown < MILLISECONDS_BETWEEN_LINES) return;
    shown = Date.now();
    notify(`${Math.floor((100 * done) / total)}% done`);
  };
}

async function findModules(estimators: readonly string[]): Promise<Study['modules']> {
  let modules: Study['modules'];
  for (const text of estimators) {
    for (const { name, table } of modulesOfEstimator(await readEstimator(text), 'estimator'))
      (modules ??= {})[name] = await describeModule(name, table);
  }
  return modules;
}

/** The context of an operation at the command line: notices and progress on standard error, and jobs on all cores. */
export async function commandContext(settings: CommandSettings = {}): Promise<Context> {
  const { workers = availableParallelism(), estimator = [] } = settings;
  const modules = await findModules([estimator].flat());
  const context = createContext({
    backend: createThreadedBackend(workers),
    parts: await loadParts({ modules }),
    onNotice: notify,
    onProgress: showProgress(),
  });
  const runJobs: RunJobs = (job, items, inputOf, progress = context.progress) =>
    Math.min(workers, items.length) > 1
      ? runOnThreads(job, items, inputOf, { workers, modules, progress })
      : context.runJobs(job, items, inputOf, progress);
  return { ...context, runJobs };
}
