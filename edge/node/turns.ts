import type { Batch, OpenRun } from './open-run.js';

export interface Turn {
  run: OpenRun;
  batch: Batch;
}

/** A run keeps its turn for this much planned time, since a thread keeps the start of one scenario only. */
const TURN_SECONDS = 1;

/** The spare lane takes no batch that would hold it for long, or that needs memory which the others count on. */
const SPARE = { seconds: 60, bytes: 256e6, afterMilliseconds: 1000 };

interface Account {
  /** Planned seconds that it has been given, on top of where the others stood when it came. */
  served: number;
  lastComputed: number;
}

/**
 * Shares the lanes between runs: the next batch is of the run that has been given the least planned time. A simulation
 * cannot be interrupted and may take hours, so there is one spare lane for the short batches of runs that get no other.
 */
export class Turns {
  private readonly accounts = new WeakMap<OpenRun, Account>();
  private clock = 0;

  /** The batch for a free lane. `taken` holds those that have one. */
  next(runs: Iterable<OpenRun>, taken: ReadonlySet<Batch>): Turn | undefined {
    const turn = this.leastServed(firstFree(runs, taken));
    if (turn) this.clock = Math.max(this.clock, this.accountOf(turn.run).served - turn.batch.seconds);
    return turn;
  }

  /** The batch for the spare lane, while all others are busy. */
  nextSpare(runs: Iterable<OpenRun>, taken: ReadonlySet<Batch>): Turn | undefined {
    const deserves = ({ run, batch }: Turn): boolean =>
      Date.now() - this.accountOf(run).lastComputed >= SPARE.afterMilliseconds &&
      batch.seconds <= SPARE.seconds &&
      batch.bytes <= SPARE.bytes;
    return this.leastServed(firstFree(runs, taken).filter(deserves));
  }

  /** Notes that a lane, other than the spare one, is at work for this run. */
  sawComputing(run: OpenRun): void {
    this.accountOf(run).lastComputed = Date.now();
  }

  private accountOf(run: OpenRun): Account {
    if (!this.accounts.has(run)) this.accounts.set(run, { served: this.clock, lastComputed: Date.now() });
    return this.accounts.get(run)!;
  }

  /** Of equals the newest, which has had nothing yet. */
  private leastServed(turns: Turn[]): Turn | undefined {
    const rounds = turns.map(({ run }) => Math.floor(this.accountOf(run).served / TURN_SECONDS));
    const turn = turns[rounds.lastIndexOf(Math.min(...rounds))];
    if (turn) this.accountOf(turn.run).served += turn.batch.seconds;
    return turn;
  }
}

function firstFree(runs: Iterable<OpenRun>, taken: ReadonlySet<Batch>): Turn[] {
  return [...runs].flatMap((run) => {
    if (run.ended.signal.aborted) return [];
    for (const batch of run.batches.values()) if (!taken.has(batch)) return [{ run, batch }];
    return [];
  });
}
