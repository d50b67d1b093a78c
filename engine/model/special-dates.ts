import type { Market } from './market-fields.js';

const DAY_MILLISECONDS = 86_400_000;
const FIRST_MONDAY = Date.UTC(1970, 0, 5);

/** A departure's `day`, from its ISO date or its number. Number 1 is day 0, a Monday. */
export const dayOfDeparture = (departure: string | number): number =>
  typeof departure === 'number' ? departure - 1 : (Date.parse(departure) - FIRST_MONDAY) / DAY_MILLISECONDS;

/** The `day` of each departure that the market names as special. */
export const specialDays = ({ specialDates = [] }: Pick<Market, 'specialDates'>): Set<number> =>
  new Set(specialDates.map(dayOfDeparture));
