/*
 * A fitted market is an estimate. Its history shows what the recorded offers sold, and leaves open what other offers
 * would: just what a study asks. So each replication draws its true market from those that the history leaves open.
 */
import { plausibleStates } from '../engine/control/plan/scenarios.js';
import { isNoVolume, RecordedOffers } from '../engine/control/plan/recorded-offers.js';
import { toBlock } from '../engine/model/block.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import { marketIssues } from '../engine/model/market-checks.js';
import type { Market } from '../engine/model/market-fields.js';
import { Random, randomKey } from '../kernels/random.js';
import type { PlannedWorld } from './plan.js';
import type { Study } from './study-fields.js';
import { marketEntries } from './subjects.js';

/** What was on sale in the history. A market that release 0.2 fitted does not say. */
const offersOf = ({ recorded, fittedOpen }: Market): number[][] | undefined => recorded?.open ?? fittedOpen;

const isFitted = (market: string | Market): market is Market =>
  typeof market !== 'string' && Boolean(offersOf(market) ?? market.systematicSd ?? market.caveats);

/** Without price-sensitive demand, the elasticities have no effect. */
const canBeDrawn = (market: string | Market): boolean =>
  typeof market !== 'string' && offersOf(market) !== undefined && !market.demand.volume.every(isNoVolume);

const isDrawn = ({ truth }: Study, market: Market): boolean => truth === 'drawn' && canBeDrawn(market);

/** Only a study with something to draw gets the field `truth`. */
export const withDefaultTruth = <Given extends Study>(study: Given): Given =>
  !study.truth && study.markets.some(canBeDrawn) ? { ...study, truth: 'drawn' } : study;

/** The market at another state. A volume drifts by the same share of itself as before. */
function atState(market: Market, state: Float64Array): Market {
  const demand = toBlock(state, market.sliceEdges.length - 1, market.classes.length);
  const offset = market.proportionalDrift?.offset ?? 0;
  const volume = market.driftSd.volume.map((sd, slice) => {
    const fitted = market.demand.volume[slice];
    return isNoVolume(fitted) ? sd : (sd * (demand.volume[slice] + offset)) / (fitted + offset);
  });
  return { ...market, demand, driftSd: { ...market.driftSd, volume } };
}

let latest: { key: string; states: ReturnType<typeof plausibleStates> } | undefined;

function statesOf(market: Market): ReturnType<typeof plausibleStates> {
  const key = JSON.stringify(market);
  if (latest?.key !== key)
    latest = {
      key,
      states: plausibleStates(
        hybrid.read(market).state,
        new RecordedOffers(market, { departures: 1, bookings: 0, open: offersOf(market)! }),
      ),
    };
  return latest.states;
}

/** A replication's true market, if it is drawn. All volumes, swept values and estimators meet the same one. */
export function drawnMarket({ settings, market, network, replication }: PlannedWorld): Market | undefined {
  if (network || !isDrawn(settings, market)) return undefined;
  const states = statesOf(market);
  let left = new Random(randomKey(settings.seed, market.name, replication, 'truth')).uniform();
  const drawn = atState(
    market,
    (states.find(({ share }) => (left -= share) < 0) ?? states[states.length - 1]).state,
  );
  // A steep elasticity can ask for more customers than a market may have.
  return marketIssues(drawn).length > 0 ? market : drawn;
}

/** How a study treats each of its fitted markets, and what the fit could not tell. */
export const fitCaveats = (study: Study): { market: string; treatment: string; caveats: string[] }[] =>
  [...new Set(marketEntries(study).filter(isFitted))].map((market) => ({
    market: market.name,
    treatment:
      study.markets.includes(market) && isDrawn(study, market)
        ? 'is fitted, so each replication draws its elasticities from those that the history leaves open. An interval covers that uncertainty too, and more replications hardly narrow it.'
        : 'is fitted, and is taken as certain: the intervals leave out the error of the fit.',
    caveats: market.caveats ?? [],
  }));
