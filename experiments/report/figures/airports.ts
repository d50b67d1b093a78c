import type { Network } from '../../../engine/model/network.js';

export interface Airport {
  /** Empty where the legs' names do not tell. */
  name: string;
  /** From −1 to 1. */
  x: number;
  y: number;
}

const ROUTE_NAME = /^\s*([^\s>→–-]+)\s*(?:->|[>→–-])\s*([^\s>→–-]+)/;

/**
 * Where each leg begins and ends. A network's file has no airports, so they are worked out: a name such as FRA-JFK gives
 * both, and the legs of a trip meet. The busiest airport stands in the middle, and the others around it.
 */
export function placeLegs({ legs, markets }: Network): [from: Airport, to: Airport][] {
  const ends = legs.map(({ name }): Airport[] => {
    const [, from = '', to = ''] = ROUTE_NAME.exec(name) ?? [];
    return [from, to].map((airport) => ({ name: from === to ? '' : airport, x: 0, y: 0 }));
  });
  function join(a: Airport, b: Airport): void {
    const isLeg = ends.some((pair) => pair.includes(a) && pair.includes(b));
    if (isLeg || (a.name && b.name && a.name !== b.name)) return;
    a.name ||= b.name;
    for (const pair of ends) if (pair.includes(b)) pair[pair.indexOf(b)] = a;
  }
  for (const airport of ends.flat())
    if (airport.name)
      join(
        ends.flat().find(({ name }) => name === airport.name)!,
        airport,
      );
  for (const { legs: taken } of markets)
    for (let at = 1; at < taken.length; at++) join(ends[taken[at - 1]][1], ends[taken[at]][0]);

  const airports = [...new Set(ends.flat())];
  const legsAt = (airport: Airport): number => ends.filter((pair) => pair.includes(airport)).length;
  const busiest = airports.reduce((most, airport) => (legsAt(airport) > legsAt(most) ? airport : most));
  const around = airports.filter((airport) => airport !== busiest || legsAt(busiest) < 2);
  for (const [at, airport] of around.entries()) {
    const angle = Math.PI * (1 - (2 * at + (around.length > 2 ? 1 : 0)) / around.length);
    Object.assign(airport, { x: Math.cos(angle), y: Math.sin(angle) });
  }
  return ends.map(([from, to]) => [from, to]);
}
