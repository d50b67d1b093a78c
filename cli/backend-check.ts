import { observeFlight } from '../engine/control/availability.js';
import { createBidPriceControl, flightsSpec } from '../engine/control/control.js';
import { createCustomers, expectedCustomers } from '../engine/model/customers.js';
import { createOffers } from '../engine/model/demand/demand-model.js';
import { type Demand, describeDemand } from '../engine/model/demand/demand.js';
import { createObservation } from '../engine/model/observation.js';
import { resolveMarket } from '../experiments/markets.js';
import { type Backend, withWorkspace, type Workspace } from '../kernels/backend.js';
import type { CloudSpec, ParticleCloud } from '../kernels/cloud.js';
import { createSales, type Flight } from '../kernels/flights.js';
import type { Observation } from '../kernels/observation.js';
import { Random, randomKey } from '../kernels/random.js';
import { referenceBidPrices, referenceExpectedRevenue } from '../kernels/reference/flights.js';
import { referenceJitter } from '../kernels/reference/jitter.js';
import { referenceLogLikelihood, referenceMoments } from '../kernels/reference/particles.js';

export interface Check {
  name: string;
  /** The largest difference from the reference, in `unit`. */
  error: number;
  tolerance: number;
  unit: string;
  passed: boolean;
}

const PARTICLES = 500;

function compare(name: string, errors: ArrayLike<number>, tolerance: number, unit: string): Check {
  const error = Math.max(...Array.from(errors, Math.abs));
  return { name, error, tolerance, unit, passed: error <= tolerance };
}

/** A flight under the plan of the true demand. */
export function sampleFlight(demand: Demand, seed: number): Flight {
  const { market, model, state } = demand;
  const control = createBidPriceControl(demand);
  const customers = createCustomers(expectedCustomers(market), model.classes);
  const trueOffers = createOffers(model);
  control.optimize(state);
  model.drawCustomers(state, new Random(randomKey(seed)), customers);
  model.offers(state, trueOffers);
  return { plan: control.plan, customers, trueOffers, sales: createSales(model.slices, model.classes) };
}

/** Particles that scatter around the true demand by this share of each parameter. */
export function sampleCloud({ model, state }: Demand, particles: number, scatter: number): CloudSpec {
  const root = new Float64Array(model.size ** 2);
  state.forEach((value, index) => (root[index * (model.size + 1)] = scatter * value));
  return { particles, shape: model.hybrid!, key: randomKey(scatter), mean: state, root };
}

async function checkFlight(workspace: Workspace, { market }: Demand, flight: Flight): Promise<Check[]> {
  const spec = flightsSpec(market, 1);
  const flights = await workspace.createFlights(spec);
  const { bidPrices } = await flights.solve(flight.plan);
  await flights.fly([flight]);
  const daily = referenceBidPrices(spec, flight.plan);
  const openings = market.sliceEdges.slice(0, -1).flatMap((edge) => daily[edge - 1]);
  const revenue = referenceExpectedRevenue(spec, flight.plan, daily, flight.trueOffers!);
  const priceErrors = bidPrices.map((price, at) => (price - openings[at]) / spec.fares[0]);
  return [
    compare('bid prices', priceErrors, 0.01, 'of the top fare'),
    compare('expected revenue', [flight.sales.expectedRevenue / revenue - 1], 1e-3, 'relative'),
  ];
}

async function weigh(cloud: ParticleCloud, size: number) {
  const [mean, variance] = [new Float64Array(size), new Float64Array(size)];
  const { effectiveSize } = await cloud.weigh();
  await cloud.moments(mean, variance);
  return { mean, variance, effectiveSize };
}

async function checkWeights(
  workspace: Workspace,
  demand: Demand,
  observation: Observation,
): Promise<Check[]> {
  const { size, hybrid } = demand.model;
  const cloud = await workspace.createCloud(sampleCloud(demand, PARTICLES, 0.1));
  const { particles } = await cloud.read();
  const particleAt = (values: Float32Array, at: number): Float32Array =>
    values.subarray(at * size, (at + 1) * size);
  const logWeights = Float64Array.from({ length: PARTICLES }, (_, at) =>
    referenceLogLikelihood(hybrid!, particleAt(particles, at), observation),
  );
  const expected = referenceMoments({ particles, logWeights });
  await cloud.move(observation, null, 'prior', 1);
  const { mean } = await weigh(cloud, size);

  await cloud.resample('systematic', 1);
  const resampled = (await cloud.read()).particles;
  const offspring = Array.from(logWeights, (_, at) => particleAt(resampled, at).join());
  const total = logWeights.reduce((sum, logWeight) => sum + Math.exp(logWeight - logWeights[0]), 0);
  const surplus = logWeights.map((logWeight, at) => {
    const parent = particleAt(particles, at).join();
    const due = (PARTICLES * Math.exp(logWeight - logWeights[0])) / total;
    return offspring.filter((child) => child === parent).length - due;
  });
  return [
    compare(
      'weighted means',
      mean.map((value, index) => value / expected.mean[index] - 1),
      1e-4,
      'relative',
    ),
    compare('resampling', surplus, 1, 'offspring'),
  ];
}

/** Both proposals must find the same posterior. */
async function checkProposals(
  workspace: Workspace,
  demand: Demand,
  observation: Observation,
): Promise<Check> {
  const drift = { sd: demand.state.map((value) => 0.05 * value), factors: [] };
  const posteriors = [];
  for (const [step, proposal] of (['prior', 'guided'] as const).entries()) {
    const cloud = await workspace.createCloud(sampleCloud(demand, PARTICLES, 0));
    await cloud.move(observation, drift, proposal, step + 1);
    posteriors.push(await weigh(cloud, demand.model.size));
  }
  const [prior, guided] = posteriors;
  const noise = Math.sqrt(1 / prior.effectiveSize + 1 / PARTICLES);
  const errors = guided.mean.map((value, index) => (value - prior.mean[index]) / (noise * drift.sd[index]));
  return compare('the two proposals', errors, 6, 'standard errors');
}

async function checkJitter(workspace: Workspace, demand: Demand, observation: Observation): Promise<Check> {
  const { size, levelSize, hybrid } = demand.model;
  const cloud = await workspace.createCloud({ ...sampleCloud(demand, PARTICLES, 0.1), jitter: 1 });
  await cloud.move(observation, null, 'prior', 1);
  await weigh(cloud, size);
  const expected = referenceJitter(hybrid!, await cloud.read(), observation);
  await cloud.resample('systematic', 1);
  const [own, other] = [(await cloud.read()).particles, expected].map((particles) => {
    const sums = new Float64Array(size);
    particles.forEach((value, at) => (sums[at % size] += at % size < levelSize ? Math.sqrt(value) : value));
    return sums;
  });
  return compare(
    'jitter',
    own.map((sum, index) => sum / other[index] - 1),
    1e-4,
    'relative',
  );
}

/** One departure of a built-in market on `backend`, against the plain reference in double precision. */
export function checkBackend(backend: Backend): Promise<Check[]> {
  return withWorkspace(backend, async (workspace) => {
    const demand = describeDemand(resolveMarket('domestic'));
    const flight = sampleFlight(demand, 1);
    const flown = await checkFlight(workspace, demand, flight);
    const observation = createObservation(flight.sales.open.length);
    observeFlight(flight, 'exact', observation);
    return [
      ...flown,
      ...(await checkWeights(workspace, demand, observation)),
      await checkProposals(workspace, demand, observation),
      await checkJitter(workspace, demand, observation),
    ];
  });
}
