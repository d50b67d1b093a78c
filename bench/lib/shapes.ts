import { expectedCustomers } from '../../engine/model/customers.js';
import type { Market } from '../../engine/model/market-fields.js';
import { scaleMarket } from '../../engine/model/market.js';

export interface Shape {
  slices: number;
  classes: number;
  days: number;
  seats: number;
  customers: number;
}

const listOf = <Item>(length: number, item: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => item(at));

/** A market of any size, with even slices, fares from 600 down to 100, and a third of its demand independent. */
export function marketOfShape({ slices, classes, days, seats, customers }: Shape, cancels = false): Market {
  const block = (scale: number, elasticity: number[]) => ({
    independent: listOf(slices, () => listOf(classes, () => scale / classes)),
    volume: listOf(slices, () => 2 * scale),
    elasticity,
  });
  const market: Market = {
    name: 'shaped',
    capacity: seats,
    classes: listOf(classes, (at) => ({ name: `C${at}`, fare: 600 - (500 * at) / Math.max(1, classes - 1) })),
    sliceEdges: listOf(slices + 1, (at) => Math.round(days * (1 - at / slices))),
    referenceFare: classes > 1 ? 100 : 600,
    demand: block(1, [0.7, 0.5, 0.3]),
    driftSd: block(0.01, [0.002, 0.002, 0.002]),
    priorSd: block(0.2, [0.05, 0.05, 0.05]),
    ...(cancels && {
      deniedBoardingCost: 1200,
      cancellation: {
        rate: listOf(slices, () => listOf(classes, () => 0.2 / slices)),
        noShow: listOf(classes, () => 0.05),
        refund: listOf(classes, () => 0.5),
      },
    }),
  };
  return scaleMarket(market, customers / expectedCustomers(market));
}
