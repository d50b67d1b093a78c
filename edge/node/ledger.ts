import type { SimulationRow } from '../../experiments/row.js';
import type { Services } from '../host.js';
import { awaitsArtifacts, failRun, finishRun } from '../lifecycle.js';
import type { Claim } from '../machine.js';
import type { Underway } from '../store.js';

export interface WantedRun {
  id: string;
  /** Of a run that has all of its simulations, and lacks only its files. */
  finish?(): Promise<void>;
}

/** Where a backlog learns what is wanted and leaves what is done: a server's own store, or a server over HTTP. */
export interface Ledger {
  /** Oldest first. */
  wanted(): Promise<WantedRun[]>;
  open(id: string): Promise<Claim | undefined>;
  begin(id: string): Promise<unknown>;
  /** `share` is of the run's planned time. */
  record(id: string, rows: readonly SimulationRow[], share?: number): Promise<unknown>;
  noteUnderway(id: string, underway: Underway): Promise<void>;
  /** Tells that nothing could be computed for the last milliseconds or, without them, before this start. */
  notePause(milliseconds?: number): Promise<void>;
  fail(id: string, indices: readonly number[], reason: string): Promise<void>;
}

/** Of a run that a machine computes, the server only draws the files. */
export function ownLedger(services: Services): Ledger {
  const { store } = services;
  return {
    wanted: async () =>
      (await store.active()).flatMap((run): WantedRun[] => {
        if (awaitsArtifacts(run)) return [{ id: run.id, finish: () => finishRun(services, run) }];
        return run.needsMachine ? [] : [{ id: run.id }];
      }),
    async open(id) {
      const [run, study] = await Promise.all([store.get(id), store.study(id)]);
      return run && study && { study, missing: await store.missing(run) };
    },
    begin: (id) => store.begin(id),
    record: (id, rows, share) => store.record(id, rows, share),
    noteUnderway: (id, underway) => store.noteUnderway(id, [underway]),
    notePause: (milliseconds) => store.notePause(milliseconds),
    fail: (id, indices, reason) => failRun(store, id, indices, reason),
  };
}
