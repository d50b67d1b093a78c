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

/** Abbreviations that `Intl` takes as people mean them. It takes BST for Bangladesh, and AST for Alaska. */
const PLAIN_ABBREVIATIONS = /^(?:UTC|UCT|GMT|[CEMW]ET|[EHJMP]ST|[CE]AT|PRC|RO[CK]|Cuba|Eire|Iran)$/i;

const MEANINGS: Record<string, string> = {
  BST: 'Europe/London or Asia/Dhaka',
  IST: 'Asia/Kolkata, Europe/Dublin or Asia/Jerusalem',
  CST: 'America/Chicago, Asia/Shanghai or America/Havana',
  AST: 'America/Halifax, America/Puerto_Rico or Asia/Riyadh',
  NST: 'America/St_Johns or Pacific/Auckland',
  SST: 'Asia/Singapore or Pacific/Pago_Pago',
  ECT: 'America/Guayaquil or Europe/Paris',
  ART: 'America/Argentina/Buenos_Aires or Africa/Cairo',
};

/** What is wrong with the name of a zone, if anything. */
export function complaintAboutZone(zone: string): string | undefined {
  if (/^[a-z]{3,4}$/i.test(zone) && !PLAIN_ABBREVIATIONS.test(zone))
    return `"${zone}" is an abbreviation, which may mean several zones; give a name such as ${MEANINGS[zone.toUpperCase()] ?? 'Europe/London or America/New_York'}`;
  return clockOf(zone) ? undefined : 'must be a zone such as Europe/Berlin, or an offset such as +02:00';
}
