import { releaseHighs } from '../../engine/control/network/highs.js';
import { sum } from '../../engine/support/sum.js';
import type { PlannedSimulation } from '../../experiments/plan.js';
import type { SimulationRow } from '../../experiments/row.js';
import { forgetScenarios, runSimulations } from '../../experiments/simulate.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Backend } from '../../kernels/backend.js';
import type { Cost } from '../../operations/support/cost.js';
import { type OperationRequest, runOperation, uploadedBytes } from '../tasks/operation.js';
import { allowedSeconds, clientHasGone, overrun } from '../tasks/overrun.js';

/** Of planned time. A deployed Worker's clock stands still while it computes. */
const SECONDS_BETWEEN_PAUSES = 0.1;
/** What the operations that stand back may hold together. The work that takes their turn needs room beside them. */
const PAUSED_BYTES = 32e6;
/** The least memory that the kernels take. */
const ARENA_BYTES = 8 << 20;
const KEPT_BYTES = 8e6;

/** One Worker's thread and its 128 MB, which all requests and deliveries in it share. */
export class Isolate {
  private readonly paused = new Set<Cost>();

  constructor(
    private readonly backend: Backend,
    private readonly secondsFor = allowedSeconds,
  ) {}

  /** The start of a small simulation is kept for the next, since it takes as long as the rest. */
  async simulate(study: Study, { index, bytes }: PlannedSimulation): Promise<SimulationRow[]> {
    try {
      return await runSimulations(study, [index], this.backend);
    } finally {
      if (bytes > KEPT_BYTES) forgetScenarios();
      await this.release();
    }
  }

  /** Stands back now and then, so that other requests get their turn and a client's leaving is heard. */
  async operate(request: OperationRequest, signal?: AbortSignal): Promise<string> {
    const started = Date.now();
    let plan: Cost | undefined;
    let pausedAt = 0;

    const pause = async (done: number, total: number): Promise<void> => {
      if (!plan || !(Math.abs(done / total - pausedAt) * plan.seconds >= SECONDS_BETWEEN_PAUSES)) return;
      pausedAt = done / total;
      await this.standBack({ ...plan, bytes: plan.bytes + uploadedBytes(request) + ARENA_BYTES });
      if (signal?.aborted) throw clientHasGone();
      const seconds = (Date.now() - started) / 1000;
      if (seconds > this.secondsFor(plan.seconds)) throw overrun(request.name, seconds);
    };

    try {
      if (signal?.aborted) throw clientHasGone();
      return await runOperation(request, this.backend, { onPlan: (cost) => (plan = cost), pause });
    } finally {
      await this.release();
    }
  }

  /** Both would be kept for the next piece of work, which may be of another kind and need their room. */
  private async release(): Promise<void> {
    releaseHighs();
    await this.backend.close();
  }

  private async standBack(held: Cost): Promise<void> {
    if (sum([...this.paused, held].map(({ bytes }) => bytes)) > PAUSED_BYTES) return;
    this.paused.add(held);
    await new Promise((resolve) => setTimeout(resolve, 1));
    this.paused.delete(held);
  }
}
