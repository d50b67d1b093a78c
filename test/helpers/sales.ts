import type { Market } from '../../engine/model/market-fields.js';
import { Random, randomKey } from '../../kernels/random.js';

/** One booking. Times are in days before its departure, which has a number from 1. */
export interface Sale {
  departure: number;
  fareClass: number;
  booked: number;
  cancelled?: number;
  noShow: boolean;
}

const cells = (value: number) => [0, 1, 2].map(() => [value, value]);

/** Steady independent demand of 48 bookings, many of which never arrive. */
export const inn = {
  name: 'inn',
  capacity: 200,
  classes: [
    { name: 'Flex', fare: 200 },
    { name: 'Saver', fare: 100 },
  ],
  sliceEdges: [30, 14, 7, 0],
  referenceFare: 100,
  demand: {
    independent: [
      [4, 12],
      [6, 10],
      [11, 5],
    ],
    volume: [0, 0, 0],
    elasticity: [1, 1, 1],
  },
  driftSd: { independent: cells(0.1), volume: [0, 0, 0], elasticity: [0, 0, 0] },
  priorSd: { independent: cells(2), volume: [0, 0, 0], elasticity: [0, 0, 0] },
  cancellation: {
    rate: [
      [0.4, 0.1],
      [0.2, 0.05],
      [0.3, 0.02],
    ],
    noShow: [0.1, 0.03],
    refund: [1, 0],
  },
  deniedBoardingCost: 400,
} satisfies Market;

/** Single bookings with their own fates, drawn without the simulator. The market may differ by departure. */
export function drawSales(marketOf: (departure: number) => Market, departures: number, seed = 1): Sale[] {
  const random = new Random(randomKey('drawn sales', seed));
  const sales: Sale[] = [];
  for (let departure = 1; departure <= departures; departure++) {
    const { demand, sliceEdges, cancellation } = marketOf(departure);
    function fate(fareClass: number, booked: number) {
      for (const [slice, rates] of cancellation?.rate.entries() ?? []) {
        const [opening, closing] = sliceEdges.slice(slice);
        const wait = (random.exponential() * (opening - closing)) / -Math.log(1 - rates[fareClass]);
        const cancelled = Math.min(booked, opening) - wait;
        if (cancelled > closing) return { cancelled, noShow: false };
      }
      return { noShow: random.uniform() < (cancellation?.noShow[fareClass] ?? 0) };
    }
    for (const [slice, row] of demand.independent.entries()) {
      const [opening, closing] = sliceEdges.slice(slice);
      for (const [fareClass, mean] of row.entries()) {
        const gap = () => (random.exponential() * (opening - closing)) / mean;
        for (let booked = opening - gap(); booked > closing; booked -= gap())
          sales.push({ departure, fareClass, booked, ...fate(fareClass, booked) });
      }
    }
  }
  return sales;
}

/** The history of `sales` as CSV, as it stood at the end of the day of departure number `asOf`. */
export function historyOfSales(
  sales: readonly Sale[],
  { classes, sliceEdges }: Market,
  asOf?: number,
): string {
  const counts = new Map<string, number[]>();
  const cellAt = (departure: number, time: number, fareClass: number) =>
    `${departure},${sliceEdges.findLast((edge) => edge > time)},${classes[fareClass].name},${classes[fareClass].fare}`;
  for (const departure of new Set(sales.map((sale) => sale.departure)))
    for (const edge of sliceEdges.slice(1))
      for (const fareClass of classes.keys()) counts.set(cellAt(departure, edge, fareClass), [0, 0, 0]);
  for (const { departure, fareClass, booked, cancelled, noShow } of sales) {
    for (const [column, time] of [booked, cancelled, noShow ? 0 : undefined].entries())
      if (time !== undefined && departure - Math.floor(time) <= (asOf ?? Infinity))
        counts.get(cellAt(departure, time, fareClass))![column]++;
  }
  const [heading, day] = asOf === undefined ? ['', ''] : [',as_of', `,${asOf}`];
  const rows = Array.from(counts, ([cell, values]) => `${cell},${values}${day}\n`);
  return `departure,days_before,class,fare,bookings,cancellations,no_shows${heading}\n${rows.join('')}`;
}
