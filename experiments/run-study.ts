import { type OwnParts, withOwnParts } from '../engine/parts/own-parts.js';
import type { Parts } from '../engine/parts/parts.js';
import { InputError } from '../engine/support/input-error.js';
import { unknownName } from '../engine/support/parse.js';
import type { Backend } from '../kernels/backend.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { type Artifact, runArtifacts } from './artifacts.js';
import { batchSimulations } from './batches.js';
import { planStudy } from './plan.js';
import type { SimulationRow } from './row.js';
import { runSimulations } from './simulate.js';
import { builtInStudies, builtInStudy } from './studies.js';
import type { Study } from './study-fields.js';
import { parseStudy } from './study.js';
import { summarize, type Summary } from './summary.js';
import { studyWarnings } from './warnings.js';

/**
 * What `runStudy` takes beside the study.
 *
 * @example
 * const options: RunOptions = { signal: AbortSignal.timeout(60_000), onProgress: (done, total) => console.log(done / total) };
 */
export interface RunOptions extends OwnParts {
  /** The SIMD kernels, unless another is given. */
  backend?: Backend;
  onProgress?(done: number, total: number): void;
  /** Is told before a study of hours starts, and then each of the run's `warnings`. */
  onNotice?(notice: string): void;
  signal?: AbortSignal;
}

/**
 * A finished study.
 *
 * @example
 * for (const { name, text } of await (await runStudy('quick')).artifacts()) console.log(name, text.length);
 */
export interface Run {
  summary: Summary;
  simulations: SimulationRow[];
  warnings: string[];
  /** Draws the files of a run's folder: the summary, the table of simulations, the report and its figures. */
  artifacts(): Promise<Artifact[]>;
}

/** For the caller to speak before the work starts, and to stop it by throwing. */
interface Watch {
  onStart?(study: Study, parts: Parts): void;
  onDeparture?(): Promise<void>;
}

/** Runs a study, or the built-in one of that name, on the calling thread. */
export async function runStudy(
  given: string | object,
  options: RunOptions = {},
  watch: Watch = {},
): Promise<Run> {
  const { backend = createWasmBackend(), onProgress } = options;
  const started = performance.now();
  const parts = withOwnParts(options);
  if (typeof given === 'string' && !builtInStudy(given)) {
    throw new InputError(unknownName('study', given, [...builtInStudies.keys()]));
  }
  const study = parseStudy(typeof given === 'string' ? builtInStudy(given) : given, undefined, parts);
  watch.onStart?.(study, parts);
  const plan = planStudy(study);
  const simulations: SimulationRow[] = [];
  for (const batch of batchSimulations(plan, backend.batchSize)) {
    const indices = batch.map(({ index }) => index);
    simulations.push(...(await runSimulations(study, indices, backend, watch.onDeparture, parts)));
    onProgress?.(simulations.length, plan.length);
    // Lets a page paint, and timers fire.
    await new Promise((resolve) => setTimeout(resolve));
  }
  const summary = summarize(study, simulations, Math.round(performance.now() - started) / 1000);
  return {
    summary,
    simulations,
    warnings: studyWarnings(study, parts),
    artifacts: () => runArtifacts(summary, simulations),
  };
}
