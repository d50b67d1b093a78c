import type { Backend } from '../../../kernels/backend.js';
import { exp, log } from '../../../kernels/portable-math.js';
import type { Departure } from '../../files/history/history.js';
import { toBlock } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { admissible } from '../estimate/learnt-market.js';
import { isOnSale } from '../estimate/on-sale.js';
import type { Progress } from '../estimate/stages.js';
import type { MeasuredFit } from './demand.js';
import { findPosteriorMode } from './posterior-mode.js';
import { batchesOf, scoreForecasts } from './predictive.js';
import { hypot, square } from './squares.js';

/** What is fitted. Each has a log-normal prior: its median, and the standard deviation of its logarithm. */
const PRIORS = {
  /** The dispersion less 1. */
  excess: { median: 0.3, sd: 3 },
  kFactor: { median: 0.15, sd: 2 },
  /** A typical cell's step as a share of its level: on its own, and with its class, all cells and its slice. */
  own: { median: 0.03, sd: 1 },
  class: { median: 0.02, sd: 1.5 },
  all: { median: 0.015, sd: 1.5 },
  slice: { median: 0.01, sd: 1.5 },
  /** As a share of the mean level. Its prior is narrow: a past season cannot show that empty cells will fill in the next. */
  offset: { median: 0.5, sd: 0.5 },
  /** How many times as fast as independent demand the volumes drift. */
  volume: { median: 1, sd: 0.5 },
  /** As a share of the elasticity. */
  elasticity: { median: 0.02, sd: 0.7 },
};
type Setting = keyof typeof PRIORS;
type Settings = Record<Setting, number>;

/**
 * These stay in the market only if they add so much to the log-likelihood. Poisson counts give a gain of 3 to
 * overdispersion in less than one history of a hundred.
 */
const LEAST_GAINS = { slice: 1, class: 1, all: 1, kFactor: 3, excess: 3 };
/** The filter takes about as many steps as make this many parameters in all, within these bounds, of up to `batch` departures each. */
const EFFORT = { parameters: 3600, least: 40, most: 400, batch: 7 };
/** About as many settings as the search tries. */
export const USUAL_TRIALS = 70;

export const filterSteps = (parameters: number): number =>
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
    .map((kind) => [kind, 0.9999 * square(settings[kind] / step)]);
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

/** `base` with the drift and dispersion under which the filter would have forecast the latest departures best. */
export async function fitDrift(
  base: Market,
  fit: MeasuredFit,
  history: readonly Departure[],
  backend: Backend,
  progress?: Progress,
): Promise<{ market: Market; converged: boolean }> {
  const steps = filterSteps(fit.state.length);
  // Those on sale show only their early slices, so they count only where few have flown.
  const flown = history.filter((departure) => !isOnSale(departure));
  const departures = flown.length >= steps ? flown : history.slice(0, flown.length + steps);
  const size = Math.max(1, Math.min(EFFORT.batch, Math.round(departures.length / steps)));
  const batches = batchesOf(base, size < EFFORT.batch ? departures : departures.slice(-steps * size), size);
  const marketOf = (settings: Settings): Market => withSettings(base, fit, settings, history.length);
  let trials = 0;
  async function score(settings: Settings): Promise<Float64Array> {
    await progress?.(Math.min(trials++, USUAL_TRIALS - 1), USUAL_TRIALS);
    return scoreForecasts(marketOf(settings), batches, size, backend);
  }

  /** Over the settings that are not 0. */
  async function maximize(start: Settings): Promise<{ settings: Settings; converged: boolean }> {
    const names = (Object.keys(start) as Setting[]).filter((name) => start[name] > 0);
    const settingsAt = (logs: readonly number[]): Settings => ({
      ...start,
      ...Object.fromEntries(names.map((name, at) => [name, exp(logs[at])])),
    });
    const { mode, converged } = await findPosteriorMode(
      (logs) => score(settingsAt(logs)),
      { mean: names.map((name) => log(PRIORS[name].median)), sd: names.map((name) => PRIORS[name].sd) },
      names.map((name) => log(start[name])),
    );
    return { settings: settingsAt(mode), converged };
  }

  const usual = Object.fromEntries(
    Object.entries(PRIORS).map(([name, { median }]) => [name, median]),
  ) as Settings;
  const full = await maximize(fit.sensitive ? usual : { ...usual, volume: 0, elasticity: 0 });
  let { settings } = full;
  const height = sum(await score(settings));
  let kept = height;
  for (const [name, least] of Object.entries(LEAST_GAINS) as [Setting, number][]) {
    // Drift that is no longer shared becomes each cell's own.
    const own = name === 'excess' || name === 'kFactor' ? settings.own : hypot(settings.own, settings[name]);
    const simpler = { ...settings, own, [name]: 0 };
    const lower = sum(await score(simpler));
    if (lower > kept - least) [settings, kept] = [simpler, lower];
  }
  // Where something that mattered a little was left out, the rest must make up for it.
  const last = kept < height - 3 ? await maximize(settings) : { ...full, settings };
  return { market: marketOf(last.settings), converged: last.converged };
}
