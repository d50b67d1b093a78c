import { soldOutPrice } from '../../../kernels/flights.js';
import { dayLabel } from '../../files/dates.js';
import type { DepartureControls } from '../forecast/answer.js';
import { type DeparturePlan, sliceAt } from './departure-plans.js';

export interface ControlSettings {
  /** The days for which limits are wanted. */
  ahead: number;
  vectors: boolean;
  /** Otherwise the departures are numbered. */
  dated: boolean;
}

/** The bid prices of the day of sale `lead` days before departure, by bookings on hand. None is taken past their end. */
export type PricesOn = (lead: number) => ArrayLike<number>;

/** Whether the history has shown a class on sale so late. */
function isShownAt(
  { market: { sliceEdges, classes }, reach }: DeparturePlan,
  lead: number,
  fareClass: number,
): boolean {
  const slice = sliceAt(lead, sliceEdges);
  const passed = (sliceEdges[slice] - lead - 0.5) / (sliceEdges[slice] - sliceEdges[slice + 1]);
  return (
    !reach || (fareClass <= reach.slices[slice] && passed <= reach.spans[slice * classes.length + fareClass])
  );
}

/** [class]: a class stays open until the bid price reaches its transformed fare. */
function limitsOf(departure: DeparturePlan, lead: number, prices: ArrayLike<number>): number[] {
  const { market, plan, reach } = departure;
  const first = sliceAt(lead, market.sliceEdges) * market.classes.length;
  let most = Infinity;
  return market.classes.map((_, fareClass) => {
    if (!isShownAt(departure, lead, fareClass)) return (most = 0);
    let limit = 0;
    while (limit < prices.length && plan.marginalFares[first + fareClass] > Math.max(0, prices[limit]))
      limit++;
    return (most = Math.min(
      most,
      limit,
      Math.round(market.capacity * (reach?.loads[fareClass] ?? Infinity)),
    ));
  });
}

/** Why the next cheaper class is closed, where its fare would cover the bid price. */
function caveatOf(departure: DeparturePlan, lowest: number, bidPrice: number): string | null {
  const { market, reach, daysLeft, onHand } = departure;
  const next = market.classes[lowest + 1];
  if (!reach || !next || next.fare <= bidPrice) return null;
  const load = reach.loads[lowest + 1];
  const where =
    (lowest >= reach.season && 'at this time of year') ||
    (!isShownAt(departure, daysLeft - 1, lowest + 1) && 'this many days before departure') ||
    (onHand >= Math.round(load * market.capacity) && `beyond ${Math.round(100 * load)}% full`);
  return where ? `${next.name} stays closed: the history does not show what it would do ${where}.` : null;
}

/** Turns bid prices into what a reservation system takes. */
export function controlsOf(
  departure: DeparturePlan,
  pricesOn: PricesOn,
  { ahead, vectors, dated }: ControlSettings,
): DepartureControls {
  const { day, daysLeft, market } = departure;
  const { classes, sliceEdges } = market;
  const onHand = Math.max(0, Math.round(departure.onHand));
  const leads = Array.from({ length: Math.min(ahead, daysLeft) }, (_, later) => daysLeft - 1 - later);
  const pricesAt = (lead: number): ArrayLike<number> => pricesOn(Math.min(lead, sliceEdges[0] - 1));
  const limits = leads.map((lead) => limitsOf(departure, lead, pricesAt(lead)));
  const prices = Array.from(pricesAt(leads[0]), (price) => Math.max(0, price));
  const bidPrice = prices[onHand] ?? soldOutPrice(Float64Array.of(classes[0].fare));
  const lowest = limits[0].findLastIndex((limit) => limit > onHand);
  return {
    capacity: market.capacity,
    bidPrice,
    lowestOpenClass: classes[lowest]?.name ?? null,
    caveat: caveatOf(departure, lowest, bidPrice),
    limits: leads.map((lead, later) => ({
      date: dayLabel(day - lead, dated),
      classes: Object.fromEntries(classes.map(({ name }, fareClass) => [name, limits[later][fareClass]])),
    })),
    ...(vectors && { bidPrices: prices }),
  };
}
