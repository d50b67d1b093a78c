import type { FitAnswer } from '../../../engine/analysis/fit/fit.js';
import type { ManyFits } from '../../../operations/fit/operation.js';
import type { ImportAnswer } from '../../../operations/import/answer.js';
import { Refusal } from '../api.js';
import { card, type Child, fill, h } from '../dom.js';
import { field, select } from '../fields.js';
import { count } from '../format.js';
import { noticesOf, operate, type Parts } from './operate.js';
import { download, showResults } from './results.js';
import type { Settings } from './settings-form.js';
import { splitHistory } from './split-history.js';

/** A file with what the user has confirmed of it. */
export interface Confirmed {
  file: File;
  isHistory: boolean;
  settings: Settings;
}

/** Which operation each of the settings is for. */
function sorted({ settings, isHistory }: Confirmed) {
  const { capacity, fares, specialDates, deniedBoardingCost, refund, train, dates, decimal, ...columns } =
    settings;
  return {
    reading: { ...columns, dates, decimal },
    // A history that import wrote is spelled in the standard way.
    spelling: isHistory ? { dates, decimal } : {},
    facts: { capacity, fares, specialDates },
    costs: { deniedBoardingCost, refund },
    train,
  };
}

function describeImport(answer: ImportAnswer): Child[] {
  const {
    rows,
    rowsUsed,
    bookings,
    cancellations,
    noShows = 0,
    departures,
    first,
    last,
    history,
    notices,
  } = answer;
  const lost =
    cancellations === undefined
      ? ''
      : `, with ${count(cancellations, 'cancellation')} and ${count(noShows, 'no-show')}`;
  return [
    h(
      'p',
      {},
      `Used ${rowsUsed.toLocaleString('en')} of ${count(rows, 'row')}: ${count(bookings, 'booking')} for ${count(departures, 'departure')} from ${first} to ${last}${lost}.`,
    ),
    ...noticesOf(notices),
    h('div', {}, download('history.csv', history)),
  ];
}

async function analyseMarket(
  place: HTMLElement,
  history: Blob,
  name: string,
  confirmed: Confirmed,
  signal: AbortSignal,
) {
  const { spelling, facts, costs, train } = sorted(confirmed);
  const parts: Parts = { history, name, ...spelling, ...facts, ...costs };
  fill(place, card('Learning the demand', h('progress', { 'aria-label': 'Working' })));
  const fitted = await operate<FitAnswer | ManyFits>('fits', parts, signal).catch((error: unknown) => {
    if (!signal.aborted) fill(place);
    throw error;
  });
  if (signal.aborted) return;
  fill(place);
  if ('markets' in fitted)
    throw new Refusal(
      'This history holds several markets. Give the page the rows of one, or the list of their bookings.',
    );
  const caveats = [...(fitted.notices ?? []), ...fitted.caveats];
  if (caveats.length > 0) fill(place, card('What the history leaves open', ...noticesOf(caveats)));
  await showResults(
    place,
    { history, market: fitted.market, spelling, facts: { ...facts, train }, told: new Set(caveats) },
    signal,
  );
}

/** Goes from a file to its results, which it shows in `place` as they come. `guard` runs a step and shows its refusal. */
export async function analyse(
  place: HTMLElement,
  confirmed: Confirmed,
  guard: (step: (signal: AbortSignal) => Promise<void>) => void,
  signal: AbortSignal,
): Promise<void> {
  const { file, isHistory } = confirmed;
  const name = file.name
    .replace(/\.[^.]*$/, '')
    .trim()
    .slice(0, 100);
  const results = h('div', { class: 'stack' });
  if (isHistory) {
    fill(place, results);
    return analyseMarket(results, file, name, confirmed, signal);
  }
  fill(place);
  const imported = await operate<ImportAnswer>(
    'imports',
    { bookings: file, ...sorted(confirmed).reading },
    signal,
  );
  if (signal.aborted) return;
  const histories = imported.markets ? splitHistory(imported.history) : new Map([[name, imported.history]]);
  const names = [...histories.keys()];
  const show = (market: string, until: AbortSignal): Promise<void> =>
    analyseMarket(results, new Blob([histories.get(market)!]), market, confirmed, until);
  const chooser = select(names, names[0], (market) => guard((until) => show(market, until)));
  fill(
    place,
    card(
      'What was read',
      ...describeImport(imported),
      names.length > 1 && field('Show the results of', 'shown', chooser),
    ),
    results,
  );
  place.scrollIntoView({ behavior: 'smooth' });
  await show(names[0], signal);
}
