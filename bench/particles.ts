import { withWorkspace } from '../kernels/backend.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { BOOTSTRAP, departures, startEstimator, timeEstimator, wasm } from './lib/workload.js';

/* A departure of one particle, with its share of the weighing and resampling; and the memory of a million. */

const JITTERED = { ...BOOTSTRAP, jitter: 0.9 };
const FILTERS = {
  bootstrap: BOOTSTRAP,
  guided: { ...BOOTSTRAP, proposal: 'guided' },
  'bootstrap with jitter': JITTERED,
  'guided with jitter': { ...JITTERED, proposal: 'guided' },
};

const rows = [['filter', 'particles', 'a particle', 'against the bootstrap filter']];
for (const particles of [1000, 10_000]) {
  const best = Object.keys(FILTERS).map(() => Infinity);
  // In turns, so that a busy spell of the machine meets them all.
  for (let round = 0; round < (particles > 1000 ? 2 : 8); round++) {
    for (const [at, choice] of Object.values(FILTERS).entries())
      best[at] = Math.min(
        best[at],
        (await timeEstimator({ ...choice, particles }, { rounds: 1 })).seconds / particles,
      );
  }
  Object.keys(FILTERS).forEach((name, at) =>
    rows.push([name, String(particles), duration(best[at]), `${figure(best[at] / best[0])}×`]),
  );
}
printTable('Particles on domestic (one core, per departure)', rows);

await withWorkspace(wasm, async (workspace) => {
  const filter = await startEstimator({ ...JITTERED, particles: 1e6, resampleBelow: 1 }, workspace);
  await filter.update(departures[0]);
  const gigabytes = (1024 * process.resourceUsage().maxRSS) / 1e9;
  printTable('Memory', [
    ['a million jittered particles', `${figure(gigabytes)} GB`, ...verdict(gigabytes, atMost(3.5, ' GB'))],
  ]);
});
