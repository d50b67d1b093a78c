/* One market's history, as the operations for a closer look take it. */
import type { FitAnswer } from '../../../../engine/analysis/fit/fit.js';
import type { Market } from '../../../../engine/model/market-fields.js';
import { toCsv } from '../../../../engine/files/csv.js';
import type { ManyFits } from '../../../../operations/fit/operation.js';
import { operate } from '../../server/api.js';
import { type Fields, isFields } from '../../ui/document.js';
import { AMOUNTS_BY_NAME } from '../../ui/notation.js';
import type { Desk } from '../desk.js';
import { pathOfMarket, sectionAt } from '../settings.js';
import { splitHistory } from './split-history.js';

export interface Subject {
  /** Empty where the history has one market. */
  name: string;
  /** The history and its spelling. */
  parts: Fields;
  /** The options of `fit` that a history cannot know. */
  facts: Fields;
}

export const hasHistory = ({ layout, upload, last }: Desk): boolean =>
  layout.kind === 'history' ? upload !== undefined : last?.answer.history !== undefined;

/** A setting as a form's part spells it. */
function asPart(value: unknown): unknown {
  if (isFields(value)) return AMOUNTS_BY_NAME.write(value).replaceAll(', ', ',');
  if (!Array.isArray(value)) return value ?? undefined;
  if (!value.some(isFields)) return value.join(',');
  const headings = [...new Set(value.flatMap(Object.keys))];
  return toCsv([headings, ...value.map((row) => headings.map((heading) => row[heading]))]);
}

function historyParts({ layout, upload, last, settings }: Desk, name: string): Fields {
  if (layout.kind === 'history') {
    const { dates, decimal } = sectionAt(settings, 'import');
    return { history: upload!.blob, dates, decimal };
  }
  const history = last!.answer.history!;
  return { history: new Blob([(name && splitHistory(history).get(name)) || history]), decimal: 'point' };
}

export function subjectOf(desk: Desk, name: string): Subject {
  const { settings } = desk;
  const facts = {
    ...sectionAt(settings, 'fit'),
    ...sectionAt(settings, ...pathOfMarket(settings, name), 'fit'),
  };
  return {
    name,
    parts: historyParts(desk, name),
    facts: Object.fromEntries(Object.entries(facts).map(([option, value]) => [option, asPart(value)])),
  };
}

interface Many<One> {
  markets: One[];
  skipped?: { name: string; reason: string }[];
}

/** The subject's part of an answer, which lists all markets if the history has several. */
export function partOf<One extends object>(
  answer: One | Many<One>,
  name: string,
  nameOf: (one: One) => unknown,
): One {
  if (!('markets' in answer)) return answer;
  const own = name ? answer.markets.find((one) => nameOf(one) === name) : answer.markets[0];
  if (own) return own;
  throw new Error(
    answer.skipped?.find((each) => each.name === name)?.reason ?? `"${name}" is not in the history.`,
  );
}

export async function fitMarket({ name, parts, facts }: Subject, signal: AbortSignal): Promise<Market> {
  const answer = await operate<FitAnswer | ManyFits>('fits', { ...parts, ...facts }, signal);
  return partOf<FitAnswer>(answer, name, ({ market }) => market.name).market;
}
