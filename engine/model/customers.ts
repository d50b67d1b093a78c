import type { Customers } from '../../kernels/flights.js';
import type { Random } from '../../kernels/random.js';
import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { anchorWeights, rebasedVolume, sliceElasticity } from './elasticity.js';
import type { Market } from './market-fields.js';

export function createCustomers(expected: number, classes: number): Customers {
  const room = Math.ceil(2 * expected) + 256;
  return { count: 0, times: new Float64Array(room), choices: new Uint8Array(room * classes) };
}

/** Appends a customer, and returns where their choices start. The arrays grow only if demand has drifted far up. */
export function addCustomer(customers: Customers, time: number, classes: number): number {
  if (customers.count === customers.times.length) {
    if (customers.count > 20 * LIMITS.customers) {
      throw new InputError([
        { field: 'driftSd', message: 'lets demand drift far past the limit on customers' },
      ]);
    }
    const { times, choices } = createCustomers(customers.count, classes);
    times.set(customers.times);
    choices.set(customers.choices);
    Object.assign(customers, { times, choices });
  }
  customers.times[customers.count] = time;
  return customers.count++ * classes;
}

/** Settles how long each customer would keep a booking. */
export function drawPatience(customers: Customers, random: Random): void {
  const { times, count } = customers;
  if (customers.patience?.length !== times.length) customers.patience = new Float64Array(times.length);
  for (let customer = 0; customer < count; customer++) customers.patience[customer] = random.exponential();
}

/** Expected customers per departure, counting everybody who would pay the lowest fare. */
export function expectedCustomers({ demand, classes, sliceEdges, referenceFare }: Market): number {
  const weights = anchorWeights(sliceEdges);
  const ratio = classes[classes.length - 1].fare / referenceFare;
  const sensitive = demand.volume.map((volume, slice) =>
    rebasedVolume(volume, sliceElasticity(weights, demand.elasticity, slice), ratio),
  );
  return [...sensitive, ...demand.independent.flat()].reduce((sum, value) => sum + value);
}
