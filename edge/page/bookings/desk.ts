/* All that the bookings screen holds. */
import type { Preview } from '../../../engine/analysis/import/preview.js';
import type { DailyAnswer } from '../../../operations/daily/answer.js';
import type { EarlierAnswer } from '../../../operations/daily/earlier.js';
import { areSame, type Settings } from './settings.js';
import type { Contents, Source } from './source.js';

/** What an export holds, without any of its bookings. */
export interface Layout extends Pick<Preview, 'kind' | 'columns'> {
  /** Empty where it has one market. */
  markets: string[];
}

export interface Upload extends Contents, Pick<Preview, 'rows'> {
  source: Source;
  warnings: string[];
  notices: string[];
  /** The export's day, as its bookings show it. */
  day?: string;
  /** Whether the settings are those of an earlier export. */
  isKnown: boolean;
}

export interface Answered extends Pick<Contents, 'stamp'> {
  answer: DailyAnswer;
  fileName: string;
  settings: Settings;
  /** What the answer was compared with. */
  earlier?: EarlierAnswer;
}

export interface Desk {
  /** The same for all exports with the same headings. */
  key: string;
  layout: Layout;
  settings: Settings;
  /** Missing after a reload. */
  upload?: Upload;
  last?: Answered;
}

/** Why the last answer no longer stands for what is on the screen. */
export function staleness({ last, upload, settings }: Desk): string | undefined {
  if (!last) return undefined;
  if (upload && upload.stamp !== last.stamp) return 'This answer is of an earlier export.';
  return areSame(settings, last.settings) ? undefined : 'This answer is for earlier settings.';
}

/** The names of its markets, where it has several. */
export function marketsOf({ layout, last }: Desk): string[] {
  const answered = last ? [...last.answer.markets, ...last.answer.failed].map(({ market }) => market) : [];
  const names = layout.kind === 'history' && layout.markets.length === 0 ? answered : layout.markets;
  return names.length > 1 ? names : [];
}
