import { batchSimulations } from '../../experiments/batches.js';
import { planStudy } from '../../experiments/plan.js';
import { identify, type SimulationRow } from '../../experiments/row.js';
import { runSimulations } from '../../experiments/simulate.js';
import { parseStudy } from '../../experiments/study.js';
import { summarize } from '../../experiments/summary.js';
import { backend } from './estimators.js';

/** Runs a study in this thread. */
export async function simulatedRun(input: object) {
  const study = parseStudy(input);
  const rows: SimulationRow[] = [];
  for (const batch of batchSimulations(planStudy(study), 1)) {
    rows.push(
      ...(await runSimulations(
        study,
        batch.map(({ index }) => index),
        backend,
      )),
    );
  }
  return { summary: summarize(study, rows, 1), rows };
}

type Planned = ReturnType<typeof identify>;

/** A run whose outcomes are made up, so that its statistics are known: a perfect estimator, but for `changes`. */
export function inventedRun(
  input: object,
  changes: (simulation: Planned) => Partial<SimulationRow> = () => ({}),
) {
  const study = parseStudy(input);
  const flat = [1, 1, 1, 1];
  const rows = planStudy(study)
    .map(identify)
    .map((simulation): SimulationRow => ({
      ...simulation,
      backend: 'wasm',
      device: 'none',
      bound: 1,
      squaredError: 1,
      revenue: 100,
      perfectRevenue: 100,
      expectedRevenue: 100,
      perfectExpectedRevenue: 100,
      loadFactor: 0.8,
      groups: {},
      coverage: null,
      effectiveSampleSize: null,
      resamplings: null,
      estimatorSeconds: 0,
      curves: {
        every: Math.ceil(study.departures / 4),
        bound: flat,
        squaredError: flat,
        revenue: flat,
        perfectRevenue: flat,
        seatsSold: flat,
      },
      ...changes(simulation),
    }));
  return { summary: summarize(study, rows, 1), rows };
}
