import type { Study } from '../study-fields.js';
import { resolveCompetition } from './competitions.js';

const MOST_NAMED = 5;

function listed(names: readonly string[], text: (names: string) => string): string[] {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.length === 0 ? [] : [text(`${names.slice(0, MOST_NAMED).join(', ')}${more}`)];
}

/** Passengers without a path and legs without a passenger, which often come from a connection that was not built. */
export const competitionWarnings = ({ competitions = [] }: Study): string[] =>
  competitions.map(resolveCompetition).flatMap(({ name, competition: { markets, airlines } }) => {
    const unserved = markets.filter(({ products }) => products.length === 0).map((market) => market.name);
    const idle = airlines.flatMap((airline) => {
      const taken = new Set(airline.paths.flatMap(({ legs }) => legs));
      return airline.legs.filter((_, leg) => !taken.has(leg)).map((leg) => `${airline.name} ${leg.name}`);
    });
    return [
      ...listed(unserved, (names) => `competition ${name}: no airline sells ${names}`),
      ...listed(
        idle,
        (names) => `competition ${name}: no path takes ${names}, whose empty seats lower the load factor`,
      ),
    ];
  });
