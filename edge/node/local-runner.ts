import type { Backlog, Runner } from './backlog.js';
import type { ServiceCompute } from './compute.js';
import { type Turn, Turns } from './turns.js';

/** Computes on this machine. A simulation that needs more than `laneBytes` has it to itself, and a cloud then takes all cores. */
export function localRunner(compute: ServiceCompute, laneBytes = Infinity): Runner {
  const turns = new Turns();
  const onLanes = new Set<Turn>();
  const onSpare = new Set<Turn>();
  /** Its turn has come, and it waits for the lanes to empty. */
  let waiting: Turn | undefined;
  const taken = () =>
    new Set([...onLanes, ...onSpare, ...(waiting ? [waiting] : [])].map(({ batch }) => batch));
  const isLarge = ({ batch }: Turn): boolean => batch.indices.length === 1 && batch.bytes > laneBytes;

  async function work(backlog: Backlog, turn: Turn, place: Set<Turn>): Promise<void> {
    const { run, batch } = turn;
    place.add(turn);
    await backlog.attempt(run, batch.indices, async () => {
      const [rows] = await Promise.all([
        compute.run(run.study, batch.indices, run.ended.signal, (part) => backlog.noteUnderway(turn, part)),
        backlog.begin(run),
      ]);
      await backlog.record(turn, rows);
    });
    place.delete(turn);
    advance(backlog);
  }

  function advance(backlog: Backlog): boolean {
    if (waiting?.run.ended.signal.aborted) waiting = undefined;
    while (onLanes.size < compute.lanes && ![...onLanes].some(isLarge)) {
      const turn = waiting ?? turns.next(backlog.runs.values(), taken());
      waiting = turn && isLarge(turn) && onLanes.size > 0 ? turn : undefined;
      if (!turn || waiting) break;
      void work(backlog, turn, onLanes);
    }
    for (const { run } of onLanes) turns.sawComputing(run);
    const spare = onSpare.size === 0 && turns.nextSpare(backlog.runs.values(), taken());
    if (spare) void work(backlog, spare, onSpare);
    return true;
  }

  return {
    batchSize: compute.batchSize,
    advance,
    inspect: async () => ({ causes: [], workers: { count: 1, threads: compute.lanes } }),
    describe: async () => ({ threads: compute.lanes, backends: await compute.backends() }),
    forget: (study) => compute.forget(study),
  };
}
