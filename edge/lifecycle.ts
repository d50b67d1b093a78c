import { planStudy } from '../experiments/plan.js';
import type { ArtifactStore, Services } from './host.js';
import type { Run, StoredArtifact } from './run.js';
import { isActive } from './status.js';
import type { RunStore } from './store.js';
import type { DrawnArtifact } from './tasks/draw.js';

/** How often a simulation is tried before it fails its run. */
export const ATTEMPTS = 3;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export async function storeArtifacts(
  artifacts: ArtifactStore,
  id: string,
  drawn: readonly DrawnArtifact[],
): Promise<StoredArtifact[]> {
  await Promise.all(drawn.map(({ name, content }) => artifacts.put(id, name, content)));
  return drawn.map(({ content, ...described }) => ({ ...described, bytes: content.length }));
}

export const awaitsArtifacts = (run: Run): boolean =>
  isActive(run) && run.progress.done === run.progress.total;

/** Ends a run that has all of its simulations. Two calls at once write the same files. */
export async function finishRun({ store, artifacts, tasks }: Services, run: Run): Promise<void> {
  const study = await store.study(run.id);
  const rows = await store.rows(run);
  // It has ended in the meantime.
  if (!study || rows.length < run.progress.total) return;
  const stored = await storeArtifacts(artifacts, run.id, await tasks.draw({ study, rows, run }));
  const ended = await store.end(run.id, { status: 'done', artifacts: stored });
  if (ended?.status !== 'done') await artifacts.remove(run.id);
}

/** Fails a run over the simulations at `indices`, or over its artifacts when there are none. */
export async function failRun(
  store: RunStore,
  id: string,
  indices: readonly number[],
  reason: string,
): Promise<void> {
  const study = await store.study(id);
  if (!study) return;
  const simulations = planStudy(study, indices);
  const labels = [...new Set(simulations.map(({ estimator }) => estimator.label))].join(', ');
  const world = simulations.at(0)?.world;
  const what = world
    ? `Simulating ${labels} on ${world.name} (volume ${world.volume}, replication ${world.replication})`
    : 'Writing the results';
  await store.end(id, { status: 'failed', error: `${what} failed: ${reason}`.slice(0, 2000) });
}
