import type { Departure } from '../../files/history/history.js';
import { type Line, readLine } from '../../files/state.js';
import type { Market } from '../../model/market-fields.js';
import { InputError } from '../../support/input-error.js';
import { changeNotice, isDate } from './notices.js';
import { isOnSale, withSavedOnSale } from './on-sale.js';
import { SeenDepartures } from './seen.js';

/** A market's line of a saved state, and that file's name. */
export interface Resume {
  line: string;
  source?: string;
}

/** Where the learning starts. */
export interface Start {
  /** Missing at the prior. */
  line?: Line;
  seen: SeenDepartures;
  /** The departures still to be learnt from. */
  fresh: readonly Departure[];
  /** Those that the saved state had passed already. */
  skipped: number;
  notices: string[];
}

/** Compares a history with a saved state. If past departures have changed and the history holds them all, learning starts afresh. */
export function startOf(departures: readonly Departure[], market: Market, resume?: Resume): Start {
  const afresh = { seen: new SeenDepartures(), fresh: departures, skipped: 0, notices: [] };
  if (!resume) return afresh;
  const line = readLine(resume.line, market, resume.source);
  const label = line.departures > 0 ? line.last.label : line.onSale[0]?.label;
  if (label && departures.length > 0 && isDate(departures[0].label) !== isDate(label)) {
    const message = `ends with departure ${label}, and the history starts with ${departures[0].label}; use dates in both, or numbers`;
    throw new InputError(message, resume.source);
  }
  if (line.departures === 0) return { ...afresh, fresh: withSavedOnSale(departures, line.onSale, market) };

  const seen = new SeenDepartures(line.followed.seen);
  const passed = departures.filter(({ day }) => day <= line.last.day);
  const whole = seen.allIn(passed, line.departures);
  if (!whole && passed.some(isOnSale)) {
    const message = `ends with departure ${label}, which has not flown in the history. Give a later export, or estimate from the whole history to save a new state`;
    throw new InputError(message, resume.source);
  }
  const changed = seen.changed(passed, line.departures);
  const notices = changed.length > 0 ? [changeNotice(changed, whole, resume.source)] : [];
  if (whole && changed.length > 0) return { ...afresh, notices };
  const later = departures.slice(passed.length);
  const fresh = whole && later.length > 0 ? later : withSavedOnSale(later, line.onSale, market);
  return { line, seen, fresh, skipped: passed.length, notices };
}
