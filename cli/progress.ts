import { SingleBar } from 'cli-progress';
import { sum } from '../engine/support/sum.js';
import type { PlannedSimulation } from '../experiments/plan.js';

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? seconds.toFixed(1) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

const workOf = (simulations: readonly PlannedSimulation[]): number =>
  sum(simulations.map(({ seconds }) => seconds));

/** A bar on standard error. The time left weighs each simulation by its planned cost, since those differ a thousandfold. */
export class Progress {
  private readonly bar = new SingleBar({
    stream: process.stderr,
    format: '{bar} {value}/{total} simulations, {left}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
  });
  private readonly started = performance.now();
  private readonly work: number;
  private workDone = 0;

  constructor(total: number, pending: readonly PlannedSimulation[], lanes: number) {
    this.work = workOf(pending);
    this.bar.start(total, total - pending.length, {
      left: `about ${formatDuration(this.work / lanes)} left`,
    });
  }

  finish(batch: readonly PlannedSimulation[]): void {
    this.workDone += workOf(batch);
    const pace = (performance.now() - this.started) / 1000 / this.workDone;
    this.bar.increment(batch.length, {
      left: `${formatDuration(Math.max(0, pace * (this.work - this.workDone)))} left`,
    });
  }

  stop(): void {
    this.bar.stop();
  }
}
