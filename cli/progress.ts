import { SingleBar } from 'cli-progress';
import { sum } from '../engine/support/sum.js';
import { formatDuration } from '../experiments/duration.js';
import type { PlannedSimulation } from '../experiments/plan.js';

const workOf = (simulations: readonly PlannedSimulation[]): number =>
  sum(simulations.map(({ seconds }) => seconds));

/** Planned. No lane can help another with its simulation. */
export const wallSeconds = (simulations: readonly PlannedSimulation[], lanes: number): number =>
  simulations.reduce((most, { seconds }) => Math.max(most, seconds), workOf(simulations) / lanes);

const BAR_LENGTH = 30;

/** A bar on standard error. It weighs each simulation by its planned cost, since those differ a thousandfold. */
export class Progress {
  private readonly bar = new SingleBar({
    stream: process.stderr,
    format(_, { value, total }, { share, left }: { share: number; left: string }) {
      const bar = '█'.repeat(Math.round(share * BAR_LENGTH)).padEnd(BAR_LENGTH, '░');
      return `${bar} ${Math.floor(100 * share + 1e-9)}%, ${value}/${total} simulations, ${left}`;
    },
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
  });
  private readonly started = performance.now();
  private readonly work: number;
  private workDone = 0;
  /** The planned time that each unfinished batch has behind it. */
  private readonly underway = new Map<unknown, number>();

  constructor(total: number, pending: readonly PlannedSimulation[], lanes: number) {
    this.work = workOf(pending);
    this.bar.start(total, total - pending.length, {
      share: 0,
      left: `about ${formatDuration(wallSeconds(pending, lanes))} left`,
    });
  }

  advance(batch: readonly PlannedSimulation[], part: number): void {
    this.underway.set(batch, part * workOf(batch));
    this.show(0);
  }

  finish(batch: readonly PlannedSimulation[]): void {
    this.underway.delete(batch);
    this.workDone += workOf(batch);
    this.show(batch.length);
  }

  stop(): void {
    this.bar.stop();
  }

  private show(finished: number): void {
    const share = Math.min(1, (this.workDone + sum([...this.underway.values()])) / this.work);
    const left = (((performance.now() - this.started) / 1000) * (1 - share)) / share;
    this.bar.increment(finished, { share, left: `${formatDuration(left)} left` });
  }
}
