/*
 * A filter sees only the last few months. Where summer closes the cheap classes, and brings more early customers and
 * fewer late ones, it takes the season for a change of elasticity. `fit` has seen all seasons, so a forecast keeps a
 * fitted market's elasticities, with their uncertainty, and learns the levels alone. Where fares have changed it
 * goes on learning them: that is evidence which no season distorts.
 */
import type { Departure } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';

const NONE = [0, 0, 0];
/** A fare that differs from the market's by this share is another fare. */
const OTHER_FARE = 0.05;

const hasOtherFares = ({ classes }: Market, departures: readonly Departure[]): boolean =>
  [...new Set(departures.map(({ fares }) => fares))].some((fares) =>
    fares?.some(
      (fare, cell) => fare > 0 && Math.abs(fare / classes[cell % classes.length].fare - 1) > OTHER_FARE,
    ),
  );

/** The market to learn by. Only `fit` writes `systematicSd`, and only where there are elasticities. */
export function withHeldElasticity(market: Market, departures: readonly Departure[]): Market {
  const { systematicSd, priorSd, driftSd } = market;
  if (!systematicSd || !priorSd || hasOtherFares(market, departures)) return market;
  return { ...market, priorSd: { ...priorSd, elasticity: NONE }, driftSd: { ...driftSd, elasticity: NONE } };
}

/** A learnt market, with the elasticities that were held as uncertain as they were in `given`. */
export function withElasticitySd(learnt: Market, given: Market, departures: readonly Departure[]): Market {
  if (withHeldElasticity(given, departures) === given || !learnt.priorSd) return learnt;
  return { ...learnt, priorSd: { ...learnt.priorSd, elasticity: given.priorSd!.elasticity } };
}
