/** An abbreviation such as BST may mean several zones, so its time counts as written. */
const TIME =
  /(?:t|,? )(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?(?: ?(?:[a-z]{1,3}t|mes?z|msk|uhr))?$/i;

const findTime = (cell: string): RegExpExecArray | null =>
  cell.includes(':') ? TIME.exec(cell.trimEnd()) : null;

/** A date as it is written, without the time and zone that may follow it. */
export const withoutTime = (cell: string): string => cell.slice(0, findTime(cell)?.index);

/** The time that follows a date, on the 24-hour clock and with its zone, as in "18:30" and "18:30 +02:00"; or ''. */
export function timeOf(cell: string): string {
  const found = findTime(cell);
  if (!found) return '';
  const [, hours, minutes, half, zone] = found;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return `${hour < 10 ? '0' : ''}${hour}:${minutes}${zone ? ` ${zone}` : ''}`;
}

export interface Time {
  /** Since midnight. NaN without a time. */
  minutes: number;
  /** The minutes by which its clock is ahead of UTC. NaN without a zone. */
  offset: number;
}

/** Reads what `timeOf` gives. */
export function parseTime(time: string): Time {
  const [clock, zone] = time.split(' ');
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d?)(?::?(\d\d))?$/.exec(zone ?? '') ?? [];
  return {
    minutes: clock ? 60 * Number(clock.slice(0, 2)) + Number(clock.slice(3)) : NaN,
    offset: zone ? (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) : NaN,
  };
}

/** All that follows a date: its time to the second, and any zone. */
export const exactTimeOf = (cell: string): string =>
  cell.slice(withoutTime(cell).length).replace(/(?<=:\d\d)[.,]\d+/, '');

/** The seconds from midnight in UTC to what `exactTimeOf` gives, or from midnight as written where it has no zone. */
export function secondsOf(clock: string): number {
  const { minutes, offset } = parseTime(timeOf(` ${clock}`));
  const [, seconds = '0'] = /\d:\d\d:(\d\d)/.exec(clock) ?? [];
  return 60 * ((minutes || 0) - (offset || 0)) + Number(seconds);
}
