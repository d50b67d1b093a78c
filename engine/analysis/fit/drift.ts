import type { Backend } from '../../../kernels/backend.js';
import { log } from '../../../kernels/portable-math.js';
import type { Departure } from '../../files/history/history.js';
import { toBlock } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { admissible } from '../estimate/learnt-market.js';
import type { MeasuredFit } from './demand.js';
import { scoreForecasts, type Scores } from './predictive.js';
import { coordinateSearch } from './search.js';
import { hypot, square } from './squares.js';

/** Where the search starts, and what a history too short to say otherwise is taken to have. */
const USUAL = {
  /** The dispersion less 1. */
  excess: 0.3,
  kFactor: 0.15,
  /** A typical cell's step as a share of its level: on its own, and with its class, all cells and its slice. */
  own: 0.03,
  class: 0.02,
  all: 0.015,
  slice: 0.01,
  /** As a share of the mean level. It has little latitude: a past season cannot show that empty cells will fill in the next. */
  offset: 0.5,
  /** How many times as fast as independent demand the volumes drift. */
  volume: 1,
  /** As a share of the elasticity. */
  elasticity: 0.02,
};
type Settings = typeof USUAL;
type Setting = keyof Settings;

/** The prior standard deviation of a setting's logarithm. */
const LATITUDE: Settings = {
  excess: 3,
  kFactor: 2,
  own: 1,
  class: 1.5,
  all: 1.5,
  slice: 1.5,
  offset: 0.5,
  volume: 0.5,
  elasticity: 0.7,
};
/** These stay in the market only if each adds this much to the log-likelihood. */
const OPTIONAL: Setting[] = ['slice', 'class', 'all', 'kFactor', 'excess'];
const LEAST_GAIN = 1;
/**
 * Where the model is right, the forecast's distribution and its mean ask for the same drift. Where it is not, the
 * distribution would use drift to explain noise, so the last steps of the search weigh the mean by this share.
 */
const POINT_WEIGHT = 0.9;
/** Drift is learnt from the latest departures: as many as make this many parameters in all, within these bounds. */
const EFFORT = { parameters: 100_000, least: 60, most: 1000 };
/** About as many settings as the search tries. */
export const USUAL_TRIALS = 100;

export const scoredDepartures = (parameters: number): number =>
  Math.min(EFFORT.most, Math.max(EFFORT.least, Math.round(EFFORT.parameters / parameters)));

/** Wide, because the prior's mean comes from the same history and the first departure need not be an average one. */
function priorSdOf(
  { state, errors, vagueSd }: MeasuredFit,
  driftSd: Float64Array,
  dispersion: number,
  departures: number,
): Float64Array {
  return state.map((value, index) => {
    const isLevel = index < state.length - 3;
    const error = Math.min(vagueSd[index], 3 * errors[index] * Math.sqrt(dispersion));
    return hypot(error, isLevel ? value / 2 : 0, driftSd[index] * Math.sqrt(departures / 3));
  });
}

function withSettings(base: Market, fit: MeasuredFit, settings: Settings, departures: number): Market {
  const { state, sensitive } = fit;
  const slices = base.sliceEdges.length - 1;
  const cells = slices * base.classes.length;
  const independent = state.subarray(0, cells);
  const mean = Math.max(sum(independent), 1 / departures) / cells;
  const offset = settings.offset * mean;
  // The level of the cell that a typical booking falls in. Its drift stays put while the search moves the offset.
  const typical = Math.max(mean, sum(independent.map((level) => level * level)) / (mean * cells));
  const step = hypot(settings.own, settings.class, settings.all, settings.slice);
  const driftSd = state.map((value, index) => {
    const ofLevel = (Math.min(1, step) * (value + offset) * typical) / (typical + offset);
    if (index < cells) return ofLevel;
    return sensitive
      ? index < cells + slices
        ? settings.volume * ofLevel
        : settings.elasticity * Math.max(1, value)
      : 0;
  });
  const dispersion = Math.min(1000, 1 + settings.excess);
  const priorSd = priorSdOf(fit, driftSd, dispersion, departures);
  const shares = (['all', 'class', 'slice'] as const)
    .filter((kind) => settings[kind] > 0)
    .map((kind) => [kind, Math.floor(1000 * square(settings[kind] / step)) / 1000]);
  return admissible({
    ...base,
    driftSd: toBlock(driftSd, slices, base.classes.length),
    priorSd: toBlock(priorSd, slices, base.classes.length),
    proportionalDrift: { offset },
    ...(shares.length > 0 && { driftCorrelation: Object.fromEntries(shares) }),
    ...(dispersion > 1 && { dispersion }),
    ...(settings.kFactor > 0 && { kFactor: Math.min(10, settings.kFactor) }),
  });
}

const logPrior = (settings: Settings): number =>
  -sum(
    (Object.keys(USUAL) as Setting[]).map((name) =>
      settings[name] > 0 ? square(log(settings[name] / USUAL[name]) / LATITUDE[name]) / 2 : 0,
    ),
  );

/** `base` with the drift and dispersion under which the filter would have forecast the history best. */
export async function fitDrift(
  base: Market,
  fit: MeasuredFit,
  history: readonly Departure[],
  backend: Backend,
  progress?: (done: number, total: number) => Promise<void>,
): Promise<Market> {
  const onSale = history.filter(({ endedSlices }) => endedSlices !== undefined).length;
  const departures = history.slice(-scoredDepartures(fit.state.length) - onSale);
  const marketOf = (settings: Settings): Market => withSettings(base, fit, settings, history.length);
  // The search comes back to settings that it has tried.
  const known = new Map<string, Scores>();
  async function score(settings: Settings): Promise<Scores> {
    const key = Object.values(settings)
      .map((value) => value.toPrecision(10))
      .join();
    if (!known.has(key)) {
      await progress?.(Math.min(known.size, USUAL_TRIALS - 1), USUAL_TRIALS);
      known.set(key, await scoreForecasts(marketOf(settings), departures, backend));
    }
    return known.get(key)!;
  }
  const likelihood = async (settings: Settings): Promise<number> => (await score(settings)).distribution;
  const posterior = async (settings: Settings): Promise<number> =>
    (await likelihood(settings)) + logPrior(settings);

  let settings = await coordinateSearch(
    fit.sensitive ? USUAL : { ...USUAL, volume: 0, elasticity: 0 },
    posterior,
    [3, 2, 1.4],
  );
  let height = await likelihood(settings);
  for (const name of OPTIONAL) {
    // Drift that is no longer shared becomes each cell's own.
    const own = name === 'excess' || name === 'kFactor' ? settings.own : hypot(settings.own, settings[name]);
    const simpler = { ...settings, own, [name]: 0 };
    const lower = await likelihood(simpler);
    if (lower > height - LEAST_GAIN) [settings, height] = [simpler, lower];
  }
  const { mean, variance } = await score(settings);
  async function quasiPosterior(tried: Settings): Promise<number> {
    const { distribution, point } = await score(tried);
    return (1 - POINT_WEIGHT) * distribution + POINT_WEIGHT * point * (mean / variance) + logPrior(tried);
  }
  return marketOf(await coordinateSearch(settings, quasiPosterior, [1.4, 1.15]));
}
