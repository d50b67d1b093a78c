import { createHash } from 'node:crypto';
import { DEFAULT_MODEL } from '../../engine/parts/parts.js';
import { type PlannedSimulation, planStudy } from '../../experiments/plan.js';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Proposal } from '../../kernels/cloud.js';
import { GpuError } from '../../kernels/gpu/device.js';
import type { Compute, OnProgress } from '../compute-task.js';
import type { GpuPool } from './pool.js';
import { rememberedSpeeds } from './speeds.js';
import { formatSpeed, type Trial, trialFor } from './trial.js';

/** A kind of cloud must be planned to take this long on one core, to repay opening a device and trying it. */
const LEAST_SECONDS = 30;
const REMEMBERED_STUDIES = 100;

/** Null for a simulation without a cloud that a GPU can take. */
function trialOf({ estimator, world }: PlannedSimulation): Trial | null {
  const model = estimator.model ?? world.settings.trueModel ?? DEFAULT_MODEL;
  if (estimator.type !== 'pf' || model !== DEFAULT_MODEL) return null;
  const { sliceEdges, classes } = world.market;
  const cloud = {
    particles: Number(estimator.particles),
    proposal: estimator.proposal as Proposal,
    jitter: !!estimator.jitter,
  };
  return trialFor(cloud, (sliceEdges.length - 1) * (classes.length + 1) + 3);
}

const kindOf = (trial: Trial | null): string => JSON.stringify(trial);

function trialsWorthRunning(study: Study): Trial[] {
  const kinds = new Map<string, { trial: Trial; seconds: number }>();
  for (const simulation of planStudy({ ...study, replications: 1 })) {
    const trial = trialOf(simulation);
    const before = kinds.get(kindOf(trial))?.seconds ?? 0;
    if (trial) kinds.set(kindOf(trial), { trial, seconds: before + simulation.seconds * study.replications });
  }
  return [...kinds.values()].filter(({ seconds }) => seconds >= LEAST_SECONDS).map(({ trial }) => trial);
}

export interface AutoSettings {
  /** That wasm would use. */
  cores: number;
  /** The file that remembers the trials. */
  speedsPath: string;
  notify(message: string): void;
}

/** `--backend auto`: a kind of cloud goes to the GPU if that won a trial, for as long as it works. All else takes the CPU. */
export class AutoCompute implements Compute {
  readonly lanes: number;
  readonly batchSize: number;
  /** The kinds that go to the GPU, by the study's digest: a worker meets the same study as many objects. */
  private readonly choices = new Map<string, Promise<Set<string>>>();

  constructor(
    private readonly cpu: Compute,
    private readonly gpu: Pick<GpuPool, 'describe' | 'time' | 'run' | 'rest' | 'close'>,
    private readonly settings: AutoSettings,
  ) {
    ({ lanes: this.lanes, batchSize: this.batchSize } = cpu);
  }

  /** Decides once for each study, and says why. */
  choose(study: Study): Promise<Set<string>> {
    const digest = createHash('sha256').update(JSON.stringify(study)).digest('hex');
    const choice = this.choices.get(digest) ?? this.decide(study);
    this.choices.set(digest, choice);
    if (this.choices.size > REMEMBERED_STUDIES) this.choices.delete(this.choices.keys().next().value!);
    return choice;
  }

  async run(
    study: Study,
    indices: readonly number[],
    signal?: AbortSignal,
    onProgress?: OnProgress,
  ): Promise<SimulationRow[]> {
    const onGpu = await this.choose(study);
    if (onGpu.size > 0 && planStudy(study, indices).some((each) => onGpu.has(kindOf(trialOf(each))))) {
      try {
        return await this.gpu.run({ study, indices }, signal, onProgress);
      } catch (error) {
        if (!(error instanceof GpuError)) throw error;
        if (onGpu.size > 0) this.settings.notify(`warning: ${error.message}. The study goes on with wasm.`);
        onGpu.clear();
      }
    }
    return this.cpu.run(study, indices, signal, onProgress);
  }

  async close(): Promise<void> {
    await Promise.all([this.cpu.close(), this.gpu.close()]);
  }

  private async decide(study: Study): Promise<Set<string>> {
    const { cores, speedsPath, notify } = this.settings;
    try {
      const trials = trialsWorthRunning(study);
      if (trials.length === 0) throw new GpuError('the study has too few particles to gain from a GPU');
      const { device } = await this.gpu.describe();
      const timed = [];
      for (const trial of trials) {
        const { gpu, wasm } = await rememberedSpeeds(speedsPath, device, trial, () => this.gpu.time(trial));
        timed.push({ trial, gpu, wasm: wasm / cores });
      }
      const [best] = timed.toSorted((a, b) => a.gpu / a.wasm - b.gpu / b.wasm);
      const verdict = `in a trial a particle took ${formatSpeed(best.gpu)} on ${device} and ${formatSpeed(best.wasm)} on the CPU`;
      const won = timed.filter(({ gpu, wasm }) => gpu < wasm);
      if (won.length === 0) {
        await this.gpu.rest();
        throw new GpuError(verdict);
      }
      notify(`Backend: gpu for the particle clouds that it is faster on, and wasm for the rest: ${verdict}.`);
      return new Set(won.map(({ trial }) => kindOf(trial)));
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      notify(`Backend: wasm, because ${error.message}.`);
      return new Set();
    }
  }
}
