import { COLUMN_OPTIONS } from '../../../engine/files/bookings/column-options.js';
import type { ImportPreview } from '../../../operations/import/answer.js';
import { type Child, h, table } from '../dom.js';
import { field, select, textInput } from '../fields.js';
import { LABELS } from './operate.js';

/** The value of each option, by its name. An empty one is not given. */
export type Settings = Record<string, string>;

const NONE = 'none';
const SEVERAL = 'several columns…';
const DETECTED = 'as the file shows';
const SHOWN_ROWS = 5;

const COLUMNS = COLUMN_OPTIONS.filter((name) => name !== 'cumulative');
const TAKE_SEVERAL = ['departure', 'booked', 'seats', 'nights', 'cancelledOn', 'marketColumn'];

/** An example of each option that is typed. */
const EXAMPLES: Record<string, string> = {
  where: 'hotel=Resort',
  from: '2026-01-01',
  until: '2026-12-31',
  cancelledValues: 'XX,void',
  noShowValues: 'NS',
  edges: '180,60,30,7,0',
  bands: '250,150,0',
  timeZone: 'Europe/Lisbon',
  refund: '1',
  train: '50',
  fares: 'Y=270,B=233',
  specialDates: '2026-12-24..2026-12-26',
};

const CHOICES: Record<string, string[]> = {
  pricePer: ['seat', 'row'],
  dates: ['day-first', 'month-first', 'year-first'],
  decimal: ['point', 'comma'],
};

export const previewTable = ({ columns, rows }: ImportPreview['preview']): HTMLElement =>
  table(
    'The first rows',
    columns,
    rows.slice(0, SHOWN_ROWS).map((row) => h('tr', {}, ...columns.map((_, at) => h('td', {}, row[at])))),
  );

/** The fields that say how to read a file. They write into `settings`. */
export function settingsFields({ kind, columns }: ImportPreview['preview'], settings: Settings): Child[] {
  const typed = (name: string, hint?: string, example = EXAMPLES[name]): HTMLElement =>
    field(
      LABELS[name],
      name,
      textInput(settings[name], (text) => (settings[name] = text.trim()), example),
      hint,
    );

  const chosen = (name: string): HTMLElement =>
    field(
      LABELS[name],
      name,
      select(
        [DETECTED, ...CHOICES[name]],
        settings[name],
        (choice) => (settings[name] = choice === DETECTED ? '' : choice),
      ),
    );

  function column(name: string): HTMLElement {
    const choices = new Set([
      NONE,
      ...columns,
      settings[name] || NONE,
      ...(TAKE_SEVERAL.includes(name) ? [SEVERAL] : []),
    ]);
    const element = field(
      LABELS[name],
      name,
      select([...choices], settings[name], (choice) => {
        if (choice === SEVERAL)
          element.replaceWith(typed(name, 'Their headings, with commas.', 'year,month,day'));
        else settings[name] = choice === NONE ? '' : choice;
      }),
    );
    return element;
  }

  function ticked(name: string): HTMLElement {
    const box: HTMLInputElement = h('input', {
      type: 'checkbox',
      oninput: () => (settings[name] = box.checked ? 'true' : ''),
    });
    return h('label', { class: 'tick' }, box, LABELS[name]);
  }

  const fields = (...children: Child[]): HTMLElement => h('div', { class: 'fields wide' }, ...children);
  const isList = kind === 'bookings';
  const ofList = isList
    ? [
        column('cumulative'),
        chosen('pricePer'),
        ...['where', 'from', 'until', 'cancelledValues', 'noShowValues', 'edges', 'bands', 'timeZone'].map(
          (name) => typed(name),
        ),
        ticked('everyDay'),
      ]
    : [];
  return [
    isList && fields(...COLUMNS.map(column)),
    h('h3', {}, 'What the file does not say'),
    fields(
      typed('capacity', 'Seats or rooms. Bid prices depend on it.'),
      isList && typed('asOf', 'Later departures are still on sale.', '2026-06-30'),
      typed('deniedBoardingCost', 'For each booking that is turned away.'),
    ),
    h(
      'details',
      {},
      h('summary', {}, 'More options'),
      fields(
        ...ofList,
        typed('refund'),
        typed('train'),
        typed('fares'),
        typed('specialDates'),
        chosen('dates'),
        chosen('decimal'),
      ),
    ),
  ];
}
