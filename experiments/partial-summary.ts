import { VERSION } from '../engine/support/version.js';
import { type PlannedWorld, planStudy } from './plan.js';
import { FORMAT_VERSION, type SimulationRow } from './row.js';
import type { Study } from './study-fields.js';
import { summarize, type Summary } from './summary.js';

/**
 * The summary of a run that still lacks simulations. It takes only the replications that every estimator has finished,
 * so that all are measured on the same customers. `provenance.simulations` counts their rows.
 */
export function partialSummary(study: Study, rows: readonly SimulationRow[], seconds: number): Summary {
  const plan = planStudy(study);
  const stored = new Map(rows.map((row) => [row.index, row]));
  const unfinished = new Set(plan.filter(({ index }) => !stored.has(index)).map(({ world }) => world));
  // The values of a swept setting such as `drift` are computed one after another, so each has come to other markets.
  const bySetting = new Map<PlannedWorld['settings'], SimulationRow[]>();
  for (const { index, world } of plan) {
    if (unfinished.has(world)) continue;
    if (!bySetting.has(world.settings)) bySetting.set(world.settings, []);
    bySetting.get(world.settings)!.push(stored.get(index)!);
  }
  const parts = [...bySetting.values()].map((own) => summarize(study, own, seconds));
  return {
    formatVersion: FORMAT_VERSION,
    study,
    provenance: {
      ...(parts.at(0)?.provenance ?? { version: VERSION, backend: '', device: '', seconds }),
      simulations: [...bySetting.values()].flat().length,
    },
    results: parts.flatMap(({ results }) => results),
    differences: parts.flatMap(({ differences }) => differences),
  };
}
