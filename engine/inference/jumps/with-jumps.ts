import { z } from 'zod';
import type { Observation } from '../../../kernels/observation.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Belief } from '../belief/belief.js';
import type { Cost, Estimator, EstimatorContext } from '../estimator.js';
import { DamagedState, savedArray, type SavedEstimator, underPrefix, withPrefix } from '../saved.js';
import type { Correctable } from './correction.js';
import { Entry, savedSteps } from './entry.js';
import type { FoundJump } from './found-jump.js';
import { JumpTest, WINDOW } from './detection.js';

/** The chance of a jump at a departure. At 0 none is looked for. */
export const jumpsOption = z.number().min(0).max(0.5).default(0);

/** An estimator that can be set back, and corrected for a jump. */
export interface Filter extends Estimator {
  readonly correctable: Correctable;
  predict(): void;
  update(observation: Observation): number;
  variances(out: Float64Array): void;
  multiply(vector: Float64Array, out: Float64Array): void;
  save(): SavedEstimator;
  restore(saved: SavedEstimator): void;
}

/**
 * Runs the test for jumps beside a filter. When it finds one, the filter goes back to a checkpoint and takes the
 * departures since again, this time with the jump. There is a checkpoint every WINDOW departures, and the first one
 * that is kept lies before every departure at which a jump can still be found. A saved state is that one and the
 * departures since.
 */
class WithJumps implements Estimator {
  readonly checksSaved = true;
  private readonly test: JumpTest;
  /** The one at `at` was taken before the entry at `at` · WINDOW. */
  private checkpoints: SavedEstimator[];
  /** The departures since the first checkpoint, and the drift since the last of them. */
  private entries: Entry[] = [];
  private steps: number[] = [];
  private readonly spare: Entry[] = [];
  private departures = 0;

  constructor(
    private readonly filter: Filter,
    private readonly context: EstimatorContext,
    chance: number,
  ) {
    this.test = new JumpTest(context.model, chance);
    this.checkpoints = [this.snapshot()];
  }

  get estimate(): Float64Array {
    return this.filter.estimate;
  }

  get posterior(): Belief | undefined {
    return this.filter.posterior;
  }

  get jumps(): readonly FoundJump[] {
    return this.test.found;
  }

  predict(): void {
    this.steps.push(this.context.clock?.steps ?? 1);
    this.filter.predict();
  }

  update(observation: Observation): number {
    const { entries, spare, context } = this;
    if (entries.length === 2 * WINDOW) {
      spare.push(...entries.splice(0, WINDOW));
      this.checkpoints.shift();
    }
    const day = context.clock?.day ?? this.departures;
    entries.push((spare.pop() ?? new Entry(context.model)).record(observation, day, this.steps));
    this.steps = [];
    this.departures++;
    const logLikelihood = this.take(entries.length - 1);
    const jump = this.test.detect();
    if (jump) {
      entries[entries.length - 1 - jump.ago].correction = jump.correction;
      this.replay();
    }
    return logLikelihood;
  }

  variances(out: Float64Array): void {
    this.filter.variances(out);
  }

  save(): SavedEstimator {
    const saved = {
      ...this.checkpoints[0],
      counts: [this.departures, this.entries.length],
      steps: [...this.steps],
    };
    for (const [at, entry] of this.entries.entries())
      Object.assign(saved, withPrefix(`entry${at}`, entry.save()));
    return saved;
  }

  restore(saved: SavedEstimator): void {
    const [departures, length] = Array.from(savedArray(saved, 'counts', 2));
    if (!(length >= 0 && length <= 2 * WINDOW)) throw new DamagedState('it holds too many departures');
    this.departures = departures;
    this.steps = savedSteps(saved, 'steps');
    this.spare.push(...this.entries);
    this.entries = Array.from({ length }, (_, at) =>
      (this.spare.pop() ?? new Entry(this.context.model)).restore(underPrefix(`entry${at}`, saved)),
    );
    this.checkpoints = [
      Object.fromEntries(Object.entries(saved).filter(([name]) => /^(filter|test)\./.test(name))),
    ];
    this.replay();
  }

  private snapshot(): SavedEstimator {
    return { ...withPrefix('filter', this.filter.save()), ...withPrefix('test', this.test.save()) };
  }

  /** The filter has drifted to that entry. */
  private take(at: number): number {
    const { filter } = this;
    const entry = this.entries[at];
    this.test.add(entry, filter, this.context.drift.at(filter.estimate));
    const logLikelihood = filter.update(entry.observation);
    if ((at + 1) % WINDOW === 0) this.checkpoints[(at + 1) / WINDOW] = this.snapshot();
    return logLikelihood;
  }

  private replay(): void {
    const { clock = { steps: 1 } } = this.context;
    const now = clock.steps;
    const drift = (steps: readonly number[]): void => {
      for (clock.steps of steps) this.filter.predict();
    };
    this.filter.restore(underPrefix('filter', this.checkpoints[0]));
    this.test.restore(underPrefix('test', this.checkpoints[0]));
    for (const [at, { steps }] of this.entries.entries()) {
      drift(steps);
      this.take(at);
    }
    drift(this.steps);
    clock.steps = now;
  }
}

export const withJumps = (filter: Filter, context: EstimatorContext, chance: number): Estimator =>
  chance > 0 ? new WithJumps(filter, context, chance) : filter;

/** `stateBytes` is the size of what the filter saves. */
export const costWithJumps = (cost: Cost, stateBytes: number, { size }: DemandModel, chance: number): Cost =>
  chance > 0
    ? {
        secondsPerDeparture: 1.2 * cost.secondsPerDeparture + 7e-8 * size,
        bytes: cost.bytes + 4 * stateBytes + 900 * size,
      }
    : cost;
