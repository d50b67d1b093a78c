import { createHash } from 'node:crypto';
import { DEFAULT_MODEL } from '../../engine/parts/parts.js';
import { type PlannedSimulation, planStudy } from '../../experiments/plan.js';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import { GpuError } from '../../kernels/gpu/device.js';
import type { Compute, OnProgress } from '../compute-task.js';
import type { GpuPool } from './pool.js';

/** Particles × cells, from which a departure on the CPU takes longer than a few round trips to a device. */
const LARGE_CLOUD = 3e6;
/** Such clouds must take this long on one core, to repay opening a device and compiling its shaders. */
const LEAST_SECONDS = 30;
const REMEMBERED_STUDIES = 100;

function hasLargeCloud({ estimator, world }: PlannedSimulation): boolean {
  const { sliceEdges, classes } = world.market;
  const model = estimator.model ?? world.settings.trueModel ?? DEFAULT_MODEL;
  const values = Number(estimator.particles) * (sliceEdges.length - 1) * classes.length;
  return estimator.type === 'pf' && model === DEFAULT_MODEL && values >= LARGE_CLOUD;
}

function isLarge(study: Study): boolean {
  const clouds = planStudy({ ...study, replications: 1 }).filter(hasLargeCloud);
  return clouds.reduce((sum, { seconds }) => sum + seconds * study.replications, 0) >= LEAST_SECONDS;
}

/** `--backend auto`: large particle clouds go to a hardware GPU for as long as it works, and all else to the CPU. */
export class AutoCompute implements Compute {
  readonly lanes: number;
  readonly batchSize: number;
  /** By the study's digest: a worker meets the same study as many objects. */
  private readonly choices = new Map<string, Promise<{ useGpu: boolean }>>();

  constructor(
    private readonly cpu: Compute,
    private readonly gpu: Pick<GpuPool, 'describe' | 'run' | 'rest' | 'close'>,
    private readonly notify: (message: string) => void,
  ) {
    ({ lanes: this.lanes, batchSize: this.batchSize } = cpu);
  }

  /** Decides once for each study, and says why. */
  choose(study: Study): Promise<{ useGpu: boolean }> {
    const digest = createHash('sha256').update(JSON.stringify(study)).digest('hex');
    const choice = this.choices.get(digest) ?? this.decide(study).then((useGpu) => ({ useGpu }));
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
    const choice = await this.choose(study);
    if (choice.useGpu && planStudy(study, indices).some(hasLargeCloud)) {
      try {
        return await this.gpu.run({ study, indices }, signal, onProgress);
      } catch (error) {
        if (!(error instanceof GpuError)) throw error;
        if (choice.useGpu) this.notify(`warning: ${error.message}. The study goes on with wasm.`);
        choice.useGpu = false;
      }
    }
    return this.cpu.run(study, indices, signal, onProgress);
  }

  async close(): Promise<void> {
    await Promise.all([this.cpu.close(), this.gpu.close()]);
  }

  private async decide(study: Study): Promise<boolean> {
    try {
      if (!isLarge(study)) throw new GpuError('the study has too few particles to gain from a GPU');
      const { device, software } = await this.gpu.describe();
      if (software) {
        await this.gpu.rest();
        throw new GpuError(`the only WebGPU device, ${device}, is software and slower`);
      }
      this.notify(`Backend: gpu on ${device} for the study's large particle clouds, and wasm for the rest.`);
      return true;
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      this.notify(`Backend: wasm, because ${error.message}.`);
      return false;
    }
  }
}
