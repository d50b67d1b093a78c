import type { DepartureForecast } from '../../engine/analysis/forecast/answer.js';
import { sum } from '../../engine/support/sum.js';

/** The part of the width that follows the bookings. The rest follows the days, so that quiet ones stay visible. */
const BY_BOOKINGS = 2 / 3;
/** The first ones are kept where there is no room for all. */
const ROUND_DAYS = [0, 30, 7, 90, 180, 60, 14, 360, 120, 3, 1, 270, 720];
const LEAST_TICK_GAP = 0.13;

/** The days before departure, along the width of a booking curve. */
export interface BookingAxis {
  /** From 0 at the opening of sales to 1 at departure. */
  place(daysBefore: number): number;
  ticks: number[];
}

/** What is usually on hand at each edge of a slice, earliest first: the mean of the departures' medians. */
function usualOnHand(departures: readonly DepartureForecast[]): { days: number; onHand: number }[] {
  const medians = new Map<number, number[]>();
  for (const { curve = [], daysLeft } of departures) {
    for (const { daysBefore, usual } of curve) {
      // A curve's point of today is one that the others lack.
      if (!usual || daysBefore === daysLeft) continue;
      if (!medians.has(daysBefore)) medians.set(daysBefore, []);
      medians.get(daysBefore)!.push(usual.median);
    }
  }
  return [...medians]
    .map(([days, all]) => ({ days, onHand: sum(all) / all.length }))
    .sort((a, b) => b.days - a.days);
}

/** One axis for all curves of a market, which gives most of its width to the days in which most is booked. */
export function bookingAxis(departures: readonly DepartureForecast[]): BookingAxis {
  const first = Math.max(1, ...departures.map(({ curve }) => curve?.[0]?.daysBefore ?? 0));
  const usual = usualOnHand(departures);
  const slices = usual.slice(1).map(({ days, onHand }, at) => ({
    from: usual[at].days,
    to: days,
    gain: Math.max(0, onHand - usual[at].onHand),
  }));
  const bookedBy = (days: number): number =>
    sum(slices.map(({ from, to, gain }) => gain * Math.min(1, Math.max(0, (from - days) / (from - to)))));
  const total = bookedBy(0);

  function place(days: number): number {
    const byDays = 1 - Math.sqrt(days / first);
    return total > 0 ? BY_BOOKINGS * (bookedBy(days) / total) + (1 - BY_BOOKINGS) * byDays : byDays;
  }

  const ticks: number[] = [];
  for (const days of ROUND_DAYS) {
    const hasRoom = ticks.every((tick) => Math.abs(place(tick) - place(days)) >= LEAST_TICK_GAP);
    if (days <= first && hasRoom) ticks.push(days);
  }
  return { place, ticks: ticks.sort((a, b) => b - a) };
}
