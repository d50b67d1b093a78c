import { observeFlight } from '../engine/control/availability.js';
import { flightsSpec } from '../engine/control/control.js';
import { scaleMarket } from '../engine/model/market.js';
import { builtInParts, parseEstimator } from '../engine/parts/table.js';
import { MarketController } from '../engine/simulation/market-controller.js';
import { ReplicationTruth } from '../engine/simulation/replication-truth.js';
import { createScenario, type Scenario } from '../engine/simulation/scenario.js';
import { resolveMarket } from '../experiments/markets.js';
import { average, fieller } from '../experiments/statistics/intervals.js';
import { withWorkspace } from '../kernels/backend.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { printTable } from './lib/report.js';

/*
 * What the UKF loses by taking Poisson counts for Gaussian. The UKF sells, and a jittered particle filter learns from
 * the same bookings by their exact likelihood. In loops of their own they would meet other sales, and that noise is
 * larger than the difference.
 */

const [REPLICATIONS = 24, PARTICLES = 5000] = process.argv.slice(2).map(Number);
const [DEPARTURES, BURN_IN] = [100, 50];
const VOLUMES = [1, 0.1, 0.02];
const estimators = [{ type: 'pf', proposal: 'prior', jitter: 0.9, particles: PARTICLES }, 'ukf', 'gamma'].map(
  (choice) => parseEstimator(choice),
);
const wasm = createWasmBackend();

/** For each estimator: its squared error in each group of parameters, then the expected revenue of its plans. */
function replicate(scenario: Scenario, replication: number): Promise<{ sums: number[][]; bookings: number }> {
  return withWorkspace(wasm, async (workspace) => {
    const { market, model } = scenario.demand;
    const truth = new ReplicationTruth({
      scenario,
      names: ['counts', replication],
      availability: 'exact',
      estimators,
    });
    const controllers: MarketController[] = [];
    for (const choice of estimators)
      controllers.push(
        await MarketController.create(truth.markets[0], scenario, choice, workspace, builtInParts),
      );
    const { flight: sold, observation } = controllers[1];
    const flights = await workspace.createFlights(flightsSpec(market, controllers.length));
    const sums = controllers.map(() => Array<number>(model.groups.length + 1).fill(0));
    let bookings = 0;
    for (let departure = 0; departure < DEPARTURES; departure++) {
      const measured = departure >= BURN_IN;
      truth.open(departure, measured);
      for (const controller of controllers) {
        controller.optimize(controller.estimator.estimate, departure);
        controller.flight.trueOffers = truth.perfect.trueOffers;
      }
      await flights.fly(measured ? controllers.map(({ flight }) => flight) : [sold]);
      observeFlight(sold, 'exact', observation);
      bookings += sold.sales.seatsSold / DEPARTURES;
      for (const [at, { estimator, flight }] of controllers.entries()) {
        await estimator.update(observation);
        if (measured) {
          model.groups.forEach(({ start, end }, group) => {
            for (let index = start; index < end; index++)
              sums[at][group] += (estimator.estimate[index] - truth.state[index]) ** 2;
          });
          sums[at][model.groups.length] += flight.sales.expectedRevenue;
        }
        estimator.predict?.();
      }
      truth.drift(departure);
    }
    return { sums, bookings };
  });
}

const rows = [
  ['volume', 'bookings', 'filter', 'independent demand', 'volumes', 'elasticities', 'expected revenue'],
];
for (const volume of VOLUMES) {
  const scenario = createScenario(scaleMarket(resolveMarket('domestic'), volume));
  const results: Awaited<ReturnType<typeof replicate>>[] = [];
  for (let replication = 0; replication < REPLICATIONS; replication++)
    results.push(await replicate(scenario, replication));
  for (const at of [1, 2]) {
    const excesses = results[0].sums[at].map((_, measure, { length }) => {
      const { mean, low, high } = fieller(results.map(({ sums }) => [sums[at][measure], sums[0][measure]]))!;
      const percent = (ratio: number | null): string =>
        ratio === null ? '?' : (100 * (ratio - 1)).toFixed(measure === length - 1 ? 2 : 1);
      return `${percent(mean)} (${percent(low)} to ${percent(high)})`;
    });
    rows.push([
      String(volume),
      average(results.map(({ bookings }) => bookings)).toFixed(1),
      estimators[at].label,
      ...excesses,
    ]);
  }
}
printTable(
  `Squared error and revenue, in % above those of ${PARTICLES} jittered particles, over ${REPLICATIONS} replications`,
  rows,
);
