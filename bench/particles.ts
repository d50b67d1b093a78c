import { duration, figure, printTable } from './lib/report.js';
import { BOOTSTRAP, timeEstimator } from './lib/workload.js';

/* A departure of one particle, with its share of the weighing and resampling. */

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
