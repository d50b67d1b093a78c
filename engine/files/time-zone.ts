import { DAY_MILLISECONDS, FIRST_MONDAY } from './dates.js';

export const DAY_MINUTES = 1440;

/** The minutes by which a zone's clock is ahead of UTC at a moment, given in minutes from day 0 in UTC. */
export type OffsetAt = (moment: number) => number;

/** The clock of a zone such as Europe/Berlin, or of a fixed offset such as +02:00. Undefined for any other name. */
export function clockOf(zone: string): OffsetAt | undefined {
  const offsetIn = (text: string): number => {
    const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(text) ?? [];
    return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  };
  if (/^[+-](?:0\d|1[0-4]):[0-5]\d$/.test(zone)) return () => offsetIn(zone);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  // Intl is slow, and clocks change on few days, and only at a quarter of an hour.
  const known = new Map<number, number>();
  const lookUp: OffsetAt = (moment) => {
    if (!known.has(moment))
      known.set(
        moment,
        offsetIn(format.format(FIRST_MONDAY + (moment / DAY_MINUTES) * DAY_MILLISECONDS + 1)),
      );
    return known.get(moment)!;
  };
  return (moment) => {
    const midnight = Math.floor(moment / DAY_MINUTES) * DAY_MINUTES;
    const offset = lookUp(midnight);
    return offset === lookUp(midnight + DAY_MINUTES) ? offset : lookUp(Math.floor(moment / 15) * 15);
  };
}
