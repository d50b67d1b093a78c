import type { InputIssue } from '../../../engine/support/input-error.js';
import type { DailyAnswer } from '../../../operations/daily/answer.js';
import type { EarlierAnswer } from '../../../operations/daily/earlier.js';
import { operate, refusalOf } from '../server/api.js';
import type { Answered, Desk } from './desk.js';
import { EXPORT_DAY, sectionAt, settingAt, withCuts } from './settings.js';

/** What is asked for before any work is done. */
function* missingSettings({ layout, settings }: Desk): Generator<InputIssue> {
  if (layout.kind === 'history') return;
  const { departure, asOf } = sectionAt(settings, 'import');
  if (departure === undefined)
    yield { field: 'settings.import.departure', message: 'Choose the column that holds this date.' };
  else if (asOf === undefined)
    yield {
      field: 'settings.import.asOf',
      message: 'Give the day on which the export was made: its bookings do not show it.',
    };
}

const comparedPart = ({ asOf, markets }: DailyAnswer): EarlierAnswer => ({
  asOf,
  markets: markets.map(({ market, classes, departures }) => ({
    market,
    classes,
    departures: departures.map(({ departure, onHand, final, lowestOpenClass, attention }) => ({
      departure,
      onHand,
      final: { mean: final.mean },
      lowestOpenClass,
      attention,
    })),
  })),
});

/** A second forecast of one morning is compared with the same morning before as the first. */
function earlierOf({ last, upload, settings }: Desk): EarlierAnswer | undefined {
  if (!last) return undefined;
  const day = settingAt(settings, EXPORT_DAY);
  const isSameExport = last.stamp === upload!.stamp && day === settingAt(last.settings, EXPORT_DAY);
  return isSameExport || day === last.answer.asOf ? last.earlier : comparedPart(last.answer);
}

export async function forecast(desk: Desk, signal: AbortSignal): Promise<Answered> {
  const missing = [...missingSettings(desk)];
  if (missing.length > 0) throw refusalOf(missing);
  const { blob, stamp, source } = desk.upload!;
  const earlier = earlierOf(desk);
  const parts = {
    bookings: blob,
    settings: desk.settings,
    since: earlier,
    include: 'curves,csv,report,history',
  };
  const answer = await operate<DailyAnswer>('dailies', parts, signal);
  return { answer, earlier, stamp, fileName: source.name, settings: withCuts(desk.settings, answer) };
}
