import { Overrides } from '../../engine/analysis/controls/overrides.js';
import { isOnSale } from '../../engine/analysis/estimate/on-sale.js';
import { stages } from '../../engine/analysis/estimate/stages.js';
import type { ControlledMarket } from '../../engine/analysis/forecast/forecast.js';
import { dayLabel } from '../../engine/files/dates.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { nameKey } from '../../engine/support/text.js';
import { type NetworkFile, resolveNetwork } from '../../experiments/networks.js';
import { countDepartures, daySpan, describeMarkets, type Skipped } from '../estimate/described.js';
import forecastJob from '../jobs/forecast.js';
import { type Context, withProgress } from '../support/context.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { readOptions } from '../support/histories.js';
import type { GivenFile, GivenMarkets } from '../support/inputs.js';
import { chooseEstimator } from '../support/options.js';
import type { ForecastResult } from './answer.js';
import { controlsCost, forecastCost } from './cost.js';
import { controlTrips, networkOfMarkets, type PlannedTrip } from './network.js';
import type { ForecastSettings } from './options.js';

const NOTHING_ON_SALE = `No departure of the history is on sale, so there is nothing to forecast. Import the bookings with ${optionName('asOf')}, the day of the export.`;
/** A limit takes about 30 bytes as text, and the answer must fit one string. */
const MOST_LIMITS = 10_000_000;

interface Subject {
  name: string;
  entries: number[];
  settings: ForecastSettings;
  choice: EstimatorChoice;
  market: Market;
}

export interface ManyOptions {
  /** A market that cannot be forecast goes to `skipped`, and stops no other. */
  goOn?: boolean;
  /** The network that `markets` are from, where it has been opened already. */
  network?: NetworkFile;
}

async function subjectsOf(
  file: HistoryFile,
  markets: GivenMarkets,
  settingsOf: (market: string) => ForecastSettings,
  { parts }: Context,
  goOn: boolean,
): Promise<{ subjects: Subject[]; skipped: Skipped[] }> {
  const listed = [];
  for (const [name, entries] of file.markets()) {
    const settings = settingsOf(name);
    listed.push({ name, entries, settings, choice: await chooseEstimator(settings.estimator, parts) });
  }
  if (!goOn) return describeMarkets(listed, file, markets);
  const [subjects, skipped]: [Subject[], Skipped[]] = [[], []];
  for (const each of listed) {
    try {
      subjects.push({ ...each, market: await markets.find(each.name) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push({ name: each.name, reason: error.message });
    }
  }
  return { subjects, skipped };
}

function checkSize(subjects: readonly Subject[], file: HistoryFile, today: number, context: Context): void {
  let limits = 0;
  const costs = subjects.flatMap(({ market, entries, choice, settings }) => {
    const days = [...new Set(entries.map((entry) => file.dayOf(entry)))].filter((day) => day > today);
    const own =
      days.reduce((count, day) => count + Math.min(settings.ahead, day - today), 0) * market.classes.length;
    limits += own;
    return [
      forecastCost(market, choice, countDepartures(file, entries), daySpan(file), context.parts),
      controlsCost(market, days.length, own, settings.network !== undefined),
    ];
  });
  if (limits > MOST_LIMITS)
    throw new InputError(
      `This would make ${limits} booking limits, and the limit is ${MOST_LIMITS}. Ask for fewer days with ${optionName('ahead')}.`,
    );
  checkCost(sumOfCosts(costs), context.budget, 'forecast', 'estimator');
}

/** A file that many markets share is read once. */
async function readOverrides(subjects: readonly Subject[], dated: boolean, context: Context) {
  const read = new Map<GivenFile | undefined, Overrides>();
  for (const { settings } of subjects) {
    const file = settings.overrides;
    if (file && !read.has(file))
      read.set(file, await Overrides.read(file.bytes, dated, readOptions(file, settings, context)));
  }
  return read;
}

/** Forecasts each market of a history with its own settings. Those of the empty name hold for all. */
export async function forecastMarkets(
  file: HistoryFile,
  markets: GivenMarkets,
  settingsOf: (market: string) => ForecastSettings,
  context: Context,
  { goOn = false, network: opened }: ManyOptions = {},
): Promise<ForecastResult> {
  const { subjects, skipped } = await subjectsOf(file, markets, settingsOf, context, goOn);
  const many = subjects.length > 1 || markets.oneForEach;
  const { include, estimator, network: given } = settingsOf('');
  if (many && include.includes('report'))
    throw new InputError('A report draws one market; give it a history and a market file of one');
  const { dated } = file.days;
  const lastDay = file.days.values.reduce((last, day) => (day > last ? day : last), -Infinity);
  const asOf = file.asOf ?? { day: lastDay, label: dayLabel(lastDay, dated) };
  checkSize(subjects, file, asOf.day, context);
  const overrides = await readOverrides(subjects, dated, context);
  const names = subjects.map(({ name, market }) => name || market.name);
  const network = opened ?? (given && (await networkOfMarkets(given, markets, names, context)));
  const inNetwork = new Map(
    network && resolveNetwork(network).markets.map(({ market }) => [nameKey(market.name), market]),
  );

  const trips = new Map<number, Omit<PlannedTrip, 'planned'>>();
  function workOf([index, { name, entries, choice, settings, market: own }]: [number, Subject]) {
    try {
      const linked = inNetwork.get(nameKey(names[index]));
      const market = linked ?? own;
      const departures = file.departures(entries, market);
      const onSale = departures.filter(isOnSale);
      const days = onSale.map(({ day }) => day);
      const overridden = overrides.get(settings.overrides)?.of(name, market, days);
      const seated = onSale.filter(({ day, capacity }) => overridden?.get(day)?.capacity ?? capacity);
      const wanted = { ahead: settings.ahead, vectors: settings.vectors, dated };
      if (linked)
        trips.set(index, {
          name: names[index],
          ownSeats: new Set(seated.map(({ day }) => day)),
          settings: wanted,
        });
      const curves = include.includes('curves') || include.includes('report');
      const job = { market, choice, departures, asOf, curves, overrides: overridden, settings: wanted };
      return { ...job, inNetwork: linked !== undefined, goOn };
    } catch (error) {
      if (goOn && error instanceof InputError) return { reason: error.message };
      throw error;
    }
  }
  const stage = stages(network ? 2000 : 1000, context.progress);
  const outcomes = await context.runJobs(forecastJob, [...subjects.entries()], workOf, stage(1000));
  const planned = outcomes.flatMap((outcome, index) =>
    'planned' in outcome ? [{ ...trips.get(index)!, ...outcome }] : [],
  );
  const linked = network && (await controlTrips(network, planned, withProgress(context, stage(1000))));

  if (lastDay <= asOf.day) context.notify(NOTHING_ON_SALE);
  for (const table of overrides.values()) for (const notice of table.notices()) context.notify(notice);
  const forecasts = outcomes.flatMap((outcome, index) => {
    const { name, market } = subjects[index];
    if ('reason' in outcome) {
      skipped.push({ name, reason: outcome.reason });
      return [];
    }
    const { notices, ...forecast }: ControlledMarket =
      'controlled' in outcome ? outcome.controlled : linked!.markets.shift()!;
    if (network && 'controlled' in outcome)
      notices.push('The network does not name this market, so it is controlled as a flight of its own.');
    return [{ name, market, forecast, notices }];
  });
  const choice = subjects[0]?.choice ?? (await chooseEstimator(estimator, context.parts));
  return { choice, markets: forecasts, skipped, many, ...(linked && { network: { legs: linked.legs } }) };
}
