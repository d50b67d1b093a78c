import type { Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { dayFactor } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { quantile } from '../estimate/quantile.js';
import type { Band, CurvePoint, DepartureForecast } from './answer.js';
import { turnedUp } from './bookings.js';
import type { Position } from './position.js';

/** What is usual is taken from a year's departures, so that every season is among them. */
const USUAL_DAYS = 364;
const FEWEST_DEPARTURES = 10;

const bandOf = (valueOf: (part: keyof Band) => number): Band => ({
  low: valueOf('low'),
  median: valueOf('median'),
  high: valueOf('high'),
});

/** The bookings on hand at each slice edge. */
function onHandByEdge(
  { bookings, allBookings = bookings, cancellations }: Departure,
  classes: number,
): number[] {
  const curve = [0];
  for (let cell = 0, onHand = 0; cell < bookings.length; cell++) {
    onHand += allBookings[cell] - (cancellations?.[cell] ?? 0);
    if (cell % classes === classes - 1) curve.push(onHand);
  }
  return curve;
}

/** The booking curves of the departures that have flown, against which those on sale are held. */
export class UsualCurves {
  /** [edge], for an average date. Empty where too few departures have flown. */
  private readonly bands: Band[] = [];
  /** A busy date scales the demand and not the seats, so no band passes them and the most that was ever on hand. */
  private readonly ceiling: number = Infinity;

  /** @param flown Without the special dates. */
  constructor(
    flown: readonly Departure[],
    private readonly market: Market,
  ) {
    const classes = market.classes.length;
    const recent = flown.filter(({ day }) => day > flown.at(-1)!.day - USUAL_DAYS);
    // Where an export begins at a booking date, the first departures lack their early bookings.
    const seenWhole = recent.filter(({ open }) => open.subarray(0, classes).some(Boolean));
    const usual = seenWhole.length >= FEWEST_DEPARTURES ? seenWhole : recent;
    if (usual.length < FEWEST_DEPARTURES) return;
    const curves = usual.map((departure) =>
      onHandByEdge(departure, classes)
        .with(-1, turnedUp(departure, classes))
        .map((onHand) => onHand / dayFactor(market, departure.day)),
    );
    if (market.capacity !== market.assumedCapacity)
      this.ceiling = usual.reduce(
        (most, each) => Math.max(most, ...onHandByEdge(each, classes)),
        market.capacity,
      );
    this.bands = market.sliceEdges.map((_, edge) => {
      const sorted = Float64Array.from(curves, (curve) => curve[edge]).sort();
      return bandOf((part) => quantile(sorted, { low: 0.025, median: 0.5, high: 0.975 }[part]));
    });
  }

  /** For a departure on that day, at a slice edge or within a slice. */
  bandAt(day: number, { slice, demandLeft }: Pick<Position, 'slice' | 'demandLeft'>): Band | null {
    const [far, near = far] = this.bands.slice(slice);
    const factor = dayFactor(this.market, day);
    if (!far) return null;
    return bandOf((part) =>
      Math.min(this.ceiling, factor * (demandLeft * far[part] + (1 - demandLeft) * near[part])),
    );
  }

  curveOf(departure: Departure, position: Position): CurvePoint[] {
    const { classes, sliceEdges } = this.market;
    const { daysLeft } = position;
    const onHand = onHandByEdge(departure, classes.length);
    const points = sliceEdges.map((daysBefore, slice) => ({
      daysBefore,
      onHand: daysBefore >= daysLeft ? onHand[slice] : null,
      usual: this.bandAt(departure.day, { slice, demandLeft: 1 }),
    }));
    const today = {
      daysBefore: daysLeft,
      onHand: sum(bookingsOnHand(departure, classes.length)),
      usual: this.bandAt(departure.day, position),
    };
    return [...points.filter(({ daysBefore }) => daysBefore !== daysLeft), today].sort(
      (a, b) => b.daysBefore - a.daysBefore,
    );
  }
}

type Attention = Pick<DepartureForecast, 'attention' | 'reason'>;

/** The highest of a departure's scores. Each reaches 1 where a look is due: at the edge of the usual band, or with one passenger too many. */
export function attentionOf(
  { onHand, final }: Pick<DepartureForecast, 'onHand' | 'final'>,
  usual: Band | null,
  capacity: number,
  isSpecial: boolean,
): Attention {
  const scores: Attention[] = [{ attention: 0, reason: null }];
  if (isSpecial) scores.push({ attention: 1, reason: 'a special date, forecast as an ordinary one' });
  if (final.mean >= capacity + 1)
    scores.push({
      attention: 1 + (final.mean - capacity) / Math.sqrt(capacity),
      reason: 'likely to be oversold',
    });
  if (usual) {
    const isAhead = onHand > usual.median;
    // Where few have booked, the band is narrower than chance.
    const reach = Math.max(
      Math.abs(usual[isAhead ? 'high' : 'low'] - usual.median),
      2 * Math.sqrt(usual.median + 1),
    );
    const reason = isAhead ? 'ahead of its usual curve' : 'behind its usual curve';
    scores.push({ attention: Math.abs(onHand - usual.median) / (reach + 0.5), reason });
  }
  const { attention, reason } = scores.reduce((most, score) =>
    score.attention > most.attention ? score : most,
  );
  return { attention, reason: attention >= 1 ? reason : null };
}
