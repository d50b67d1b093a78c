import { z } from 'zod';
import { stages } from '../../engine/analysis/estimate/stages.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { oneOf } from '../../engine/support/parse.js';
import { nameKey } from '../../engine/support/text.js';
import { inAirlineWords, inHotelWords, type Wording } from '../../experiments/report/hotel-words.js';
import { fitMarkets, type FitResult } from '../fit/operation.js';
import type { ForecastResult } from '../forecast/answer.js';
import { forecastMarkets } from '../forecast/markets.js';
import { type Context, withProgress } from '../support/context.js';
import { namedMarkets, sharedMarket } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';
import { option } from '../support/options.js';
import {
  DAILY_EXTRAS,
  type DailyAnswer,
  dailyAnswerOf,
  dailyAnswerSchema,
  type DailyMarket,
  type DailyResult,
} from './answer.js';
import { changesSince, dayOfLabel } from './changes.js';
import { type EarlierAnswer, readEarlier } from './earlier.js';
import { readExport } from './history.js';
import { atSettings, inSettings, joinMessages, sortMessages } from './messages.js';
import { Settings } from './settings.js';

/** The stages' rough shares of the time, in percent. */
const SHARES = { import: 15, fit: 35, forecast: 40, report: 10 };

function unknownMarkets({ document }: Settings, file: HistoryFile): string[] {
  const known = new Set([...file.markets().keys()].map(nameKey));
  const advice = known.has('') ? ' It has no markets; name their column with `marketColumn`.' : '';
  return Object.keys(document.markets ?? {})
    .filter((name) => !known.has(nameKey(name)))
    .map((name) => `Warning: the settings name the market "${name}", which is not in the export.${advice}`);
}

function oddDay(earlier: EarlierAnswer | undefined, asOf: string): string[] {
  if (!earlier || dayOfLabel(earlier.asOf) < dayOfLabel(asOf)) return [];
  return earlier.asOf === asOf
    ? ['The earlier answer is of the same day.']
    : [`Warning: the earlier answer is of ${earlier.asOf}, after this export's day. Is this an old export?`];
}

function joinMarkets({ fitted }: FitResult, { markets }: ForecastResult, say: Wording): DailyMarket[] {
  const caveats = new Map(fitted.map((each) => [each.market.name, each.caveats]));
  return markets.map(({ market, forecast, notices }) => ({
    market: market.name,
    capacity: market.capacity,
    classes: market.classes.map(({ name, fare }) => ({ name, fare })),
    departures: forecast.departures,
    ...joinMessages([sortMessages(caveats.get(market.name)!, 'fit'), sortMessages(notices, 'forecast')], say),
  }));
}

/** A market that was not fitted is not forecast either, and its first reason counts. */
function failures(
  fits: FitResult,
  forecasts: ForecastResult | undefined,
  say: Wording,
): DailyAnswer['failed'] {
  const unfitted = new Set(fits.skipped.map(({ name }) => name));
  return [
    ...fits.skipped.map(({ name, reason }) => ({ market: name, reason: say(inSettings(reason, 'fit')) })),
    ...(forecasts?.skipped ?? [])
      .filter(({ name }) => !unfitted.has(name))
      .map(({ name, reason }) => ({ market: name, reason: say(inSettings(reason, 'forecast')) })),
  ];
}

const allFailed = (failed: DailyAnswer['failed'], source?: string): InputError =>
  new InputError(
    failed.map(({ market, reason }) => ({ field: '', message: `market "${market}": ${reason}` })),
    source,
  );

export const dailyOperation = defineOperation({
  summary: 'Forecast and control all markets of an export, and list what has changed',
  inputs: {
    bookings: { kind: 'file', description: 'A list of bookings or a history, as CSV or .xlsx.' },
    settings: {
      kind: 'document',
      optional: true,
      description:
        'YAML or JSON with the sections import, fit, forecast and markets. What it lacks is proposed.',
    },
    since: { kind: 'file', optional: true, description: 'An earlier answer, as JSON.' },
  },
  options: {
    include: option(
      z.array(oneOf('part of an answer', DAILY_EXTRAS)).default([]),
      'further parts of the answer',
    ),
  },
  answerSchema: dailyAnswerSchema,
  async run({ bookings, settings: given, since }, { include }, context): Promise<DailyResult> {
    const settings = await Settings.open(given);
    const earlier = since && (await readEarlier(since));
    const told: string[] = [];
    const stage = stages(100, context.progress);
    const within = (share: number): Context => ({
      ...withProgress(context, stage(share)),
      notify: (notice) => void told.push(notice),
    });

    const reading = { ...within(SHARES.import), notify() {} };
    const history = await readExport(bookings, settings, include.includes('history'), reading).catch(
      atSettings('import', settings.source),
    );
    const { file, imported, importSettings } = history;
    const unit = settings.document.unit ?? (importSettings.nights === undefined ? 'seats' : 'rooms');
    const say = unit === 'rooms' ? inHotelWords : inAirlineWords;

    const fits = await fitMarkets(file, (name) => settings.of(name).fit, within(SHARES.fit)).catch(
      atSettings('fit', settings.source),
    );
    const fitted = fits.fitted.map(({ market }) => market);
    if (fitted.length === 0) throw allFailed(failures(fits, undefined, say), bookings.source);
    const forecasts = await forecastMarkets(
      file,
      fits.many ? namedMarkets(fitted) : sharedMarket(fitted[0]),
      (name) => ({ ...settings.of(name).forecast, include: ['curves'] }),
      within(SHARES.forecast),
      { goOn: fits.many },
    ).catch(atSettings('forecast', settings.source));
    const failed = failures(fits, forecasts, say);
    if (forecasts.markets.length === 0) throw allFailed(failed, bookings.source);

    const { asOf } = forecasts.markets[0].forecast;
    const markets = joinMarkets(fits, forecasts, say);
    const changes = earlier ? changesSince(earlier, { asOf, markets }) : [];
    const answer: DailyAnswer = {
      asOf,
      ...(earlier && { since: earlier.asOf }),
      unit,
      settings: { ...settings.document, import: importSettings },
      ...(imported && { imported }),
      markets,
      failed,
      changes: changes.map((change) => ({ ...change, description: say(change.description) })),
      ...(forecasts.network && { network: forecasts.network }),
      ...joinMessages(
        [
          sortMessages(imported?.notices ?? [], 'import', (notice) => imported!.warnings.includes(notice)),
          sortMessages([...unknownMarkets(settings, file), ...oddDay(earlier, asOf)], 'import'),
          sortMessages([...file.notices, ...told], 'forecast'),
        ],
        say,
      ),
      ...(history.text !== undefined && { history: history.text }),
    };
    if (include.includes('report')) {
      const { dailyReport } = await import('./report.js');
      answer.report = await dailyReport(answer, say, stage(SHARES.report));
    }
    return { answer, forecasts };
  },
  answerOf: dailyAnswerOf,
});
