import type { Market } from '../../engine/model/market-fields.js';
import { adviceSections, type Section } from './advice-sections.js';
import type { MarketPlan } from './market.js';

function titleOf({ weekday, advice }: MarketPlan, { name, recorded }: Market): string {
  const day = weekday === 'average' ? ' on an average day' : weekday ? ` on a ${weekday}` : '';
  const kind = advice ? ', under the safe plan' : recorded ? ', if the estimate is exact' : '';
  return `Expected revenue of ${name}${day}${kind}`;
}

/** A plan as people read it, at the command line and on the page. */
export function planSections(plan: MarketPlan, market: Market): Section[] {
  const { expectedRevenue, bidPrices, transformedFares, overbookingBidPrices = [[]], advice } = plan;
  const { classes, sliceEdges, capacity } = market;
  const money = (value: number | null): string => value?.toFixed(classes[0].fare < 100 ? 2 : 0) ?? '–';
  const bySlice = (text: string, header: (string | number)[], rows: (number | null)[][]): Section => ({
    text,
    table: [
      ['days before', ...header.map(String)],
      ...rows.map((row, slice) => [String(sliceEdges[slice]), ...row.map(money)]),
    ],
  });
  const counts = (shares: readonly number[], least: number): number[] => [
    ...new Set(shares.map((share) => Math.max(least, Math.round(share * capacity)))),
  ];
  const seats = counts([0, 0.05, 0.1, 0.25, 0.5, 0.75, 1], 1);
  const beyond = counts([0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5], 0).filter(
    (count) => count < overbookingBidPrices[0].length,
  );
  const overbooked = overbookingBidPrices.map((row) => beyond.map((count) => row[count]));
  return [
    ...(plan.caveat ? [{ text: plan.caveat }] : []),
    { text: `${titleOf(plan, market)}: ${money(expectedRevenue)}` },
    bySlice(
      'Bid prices at the opening of each slice, by seats left',
      seats,
      bidPrices.map((row) => seats.map((left) => row[left - 1])),
    ),
    ...(beyond.length > 0
      ? [bySlice('Bid prices once the flight is full, by bookings beyond the seats', beyond, overbooked)]
      : []),
    bySlice(
      'Transformed fares (– where the offer is never made)',
      classes.map(({ name }) => name),
      transformedFares,
    ),
    ...(advice ? adviceSections(advice, market) : []),
  ];
}
