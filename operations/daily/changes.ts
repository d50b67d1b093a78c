/*
 * What has changed since an earlier answer. Each change is ranked by the revenue at stake, seats × price:
 *
 *   open, close   the bookings still expected × the step between the two lowest open fares
 *   attention     the seats by which the departure is off its usual curve, or oversold × the lowest open fare
 *   bookings      the seats by which its pickup differs from the usual one × that fare
 *   forecast      the move of the forecast × that fare
 */
import type { CurvePoint, DepartureForecast } from '../../engine/analysis/forecast/answer.js';
import { dayOfDeparture } from '../../engine/model/special-dates.js';
import { nameKey } from '../../engine/support/text.js';
import type { EarlierAnswer, EarlierDeparture, EarlierMarket } from './earlier.js';

export const CHANGE_KINDS = ['open', 'close', 'attention', 'bookings', 'forecast'] as const;

export interface Change {
  market: string;
  departure: string;
  kind: (typeof CHANGE_KINDS)[number];
  /** The lowest open class, the attention, the bookings on hand or the forecast. Null for none. */
  before: string | number | null;
  after: string | number | null;
  revenueAtStake: number;
  description: string;
}

export interface ComparedMarket extends Pick<EarlierMarket, 'market' | 'classes'> {
  /** With their curves. */
  departures: DepartureForecast[];
}

type Found = Omit<Change, 'market' | 'departure'>;
type Classes = ComparedMarket['classes'];

/** A large move is more than a family, and shows in the load factor. On a small aircraft a third of the seats will do. */
const largeMove = (capacity: number): number => Math.min(Math.max(5, 0.05 * capacity), capacity / 3);

/** Standard deviations of a Poisson count, within which a day's pickup is chance. */
const CHANCE = 3;

const rounded = (value: number): number => Math.round(10 * value) / 10;

export const dayOfLabel = (label: string): number =>
  dayOfDeparture(/^-?\d+$/.test(label) ? Number(label) : label);

/** The usual bookings on hand so many days before departure. */
function usualOnHand(curve: readonly CurvePoint[], days: number): number | undefined {
  const near = curve.find(({ daysBefore }) => daysBefore <= days);
  const far = curve.findLast(({ daysBefore }) => daysBefore > days);
  if (!near?.usual || !far?.usual) return near?.usual?.median;
  const share = (days - near.daysBefore) / (far.daysBefore - near.daysBefore);
  return share * far.usual.median + (1 - share) * near.usual.median;
}

/** The classes on sale, dearest first. Undefined where the lowest one no longer exists. */
function openCount(classes: Classes, lowest: string | null): number | undefined {
  if (lowest === null) return 0;
  return classes.findIndex(({ name }) => nameKey(name) === nameKey(lowest)) + 1 || undefined;
}

function changeOfOffer(now: DepartureForecast, then: EarlierDeparture, classes: Classes): Found | undefined {
  const [before, after] = [then, now].map(({ lowestOpenClass }) => openCount(classes, lowestOpenClass));
  if (before === undefined || after === undefined || before === after) return undefined;
  const [fewer, more] = [Math.min(before, after), Math.max(before, after)];
  const step = fewer === 0 ? classes[more - 1].fare : classes[fewer - 1].fare - classes[more - 1].fare;
  const names = classes.slice(fewer, more).map(({ name }) => `"${name}"`);
  return {
    kind: after > before ? 'open' : 'close',
    before: then.lowestOpenClass,
    after: now.lowestOpenClass,
    revenueAtStake: step * Math.max(1, now.final.mean - now.onHand),
    description: `${after > before ? 'Open' : 'Close'} ${names.join(', ')}`,
  };
}

/** @param days Between the two answers. */
function changesOfDeparture(
  now: DepartureForecast,
  then: EarlierDeparture | undefined,
  classes: Classes,
  days: number,
): Found[] {
  const { capacity, onHand, final, daysLeft, attention, reason, curve = [] } = now;
  const { fare } = classes[Math.max(0, (openCount(classes, now.lowestOpenClass) ?? 0) - 1)];
  const usual = usualOnHand(curve, daysLeft);
  const found: Found[] = [];
  if (attention >= 1 && (then?.attention ?? 0) < 1)
    found.push({
      kind: 'attention',
      before: then ? rounded(then.attention) : null,
      after: rounded(attention),
      revenueAtStake: fare * Math.max(1, Math.abs(onHand - (usual ?? onHand)), final.mean - capacity),
      description: `Needs a look: ${reason}`,
    });
  if (!then) return found;

  const offer = changeOfOffer(now, then, classes);
  if (offer) found.push(offer);

  const usualPickup = (usual ?? 0) - (usualOnHand(curve, daysLeft + days) ?? 0);
  const surprise = Math.abs(onHand - then.onHand - usualPickup);
  const move = Math.abs(final.mean - then.final.mean);
  const forecasts = `from ${then.final.mean.toFixed(0)} to ${final.mean.toFixed(0)}`;
  // A forecast that moves with its own bookings is one event, not two.
  if (surprise >= Math.max(largeMove(capacity), CHANCE * Math.sqrt(Math.abs(usualPickup))))
    found.push({
      kind: 'bookings',
      before: then.onHand,
      after: onHand,
      revenueAtStake: fare * surprise,
      description: `Bookings went from ${then.onHand} to ${onHand}, where a pickup of ${Math.round(usualPickup)} is usual, and the forecast ${forecasts}`,
    });
  else if (move >= largeMove(capacity))
    found.push({
      kind: 'forecast',
      before: rounded(then.final.mean),
      after: rounded(final.mean),
      revenueAtStake: fare * move,
      description: `The forecast went ${forecasts}`,
    });
  return found;
}

/** The most revenue at stake first. */
export function changesSince(
  earlier: EarlierAnswer,
  { asOf, markets }: { asOf: string; markets: readonly ComparedMarket[] },
): Change[] {
  const days = dayOfLabel(asOf) - dayOfLabel(earlier.asOf);
  const earlierMarkets = new Map(earlier.markets.map((each) => [nameKey(each.market), each.departures]));
  const changes = markets.flatMap(({ market, classes, departures }) => {
    const known = new Map(earlierMarkets.get(nameKey(market))?.map((each) => [each.departure, each]));
    return departures.flatMap((now) =>
      changesOfDeparture(now, known.get(now.departure), classes, days).map((found): Change => ({
        market,
        departure: now.departure,
        ...found,
        revenueAtStake: Math.round(found.revenueAtStake),
      })),
    );
  });
  return changes.sort((a, b) => b.revenueAtStake - a.revenueAtStake);
}
