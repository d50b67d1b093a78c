import type { Market } from '../../../engine/model/market-fields.js';
import type { SimulateAnswer } from '../../../operations/simulate/operation.js';
import { operate } from '../server/api.js';

const independent = [
  [1, 3, 12],
  [3, 6, 8],
  [5, 7, 4],
  [8, 5, 2],
];
const none = [0, 0, 0, 0];

/** A made-up daily flight. */
const SAMPLE: Market = {
  name: 'sample',
  capacity: 60,
  classes: [
    { name: 'Y', fare: 300 },
    { name: 'M', fare: 180 },
    { name: 'Q', fare: 100 },
  ],
  sliceEdges: [90, 60, 30, 7, 0],
  referenceFare: 180,
  demand: { independent, volume: none, elasticity: [1, 1, 1] },
  driftSd: {
    independent: independent.map((row) => row.map((level) => level / 50)),
    volume: none,
    elasticity: [0, 0, 0],
  },
  weekdayFactors: [1.2, 0.9, 0.9, 1, 1.3, 0.7, 1],
  cancellation: {
    rate: [0.08, 0.08, 0.06, 0.04].map((rate) => [rate, rate, rate / 2]),
    noShow: [0.06, 0.03, 0.02],
    refund: [1, 1, 1],
  },
  deniedBoardingCost: 600,
};

/** What its export does not say. */
export const SAMPLE_FACTS = {
  name: SAMPLE.name,
  capacity: SAMPLE.capacity,
  deniedBoardingCost: SAMPLE.deniedBoardingCost,
};

export const SAMPLE_NAME = 'sample-bookings.csv';

/** An export of that flight, which the server simulates. */
export async function sampleFile(signal: AbortSignal): Promise<File> {
  const parts = { market: SAMPLE, departures: 360, onSale: 60, include: 'bookings' };
  const { bookings } = await operate<SimulateAnswer>('histories', parts, signal);
  return new File([bookings!], SAMPLE_NAME, { type: 'text/csv' });
}
