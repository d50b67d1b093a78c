import { HEADINGS, wordsOf } from './headings.js';

/** What a status says of a booking. `standing` ones are not cancelled, and `unknown` ones are taken as such. */
export type Status = 'cancelled' | 'no-show' | 'travelled' | 'standing' | 'unknown';

const WORDS: [Status, RegExp][] = [
  [
    'standing',
    /^(?:|(?:not|non|nicht|un) ?(?:cancell?ed|storniert)|ok|hk|booked|confirmed|active|ticketed|issued|reserved|paid|open|sold|valid|gebucht|bestatigt|confirmee?|confirmad[ao]|confermat[ao])$/,
  ],
  [
    'no-show',
    /^(?:no ?show(?:ed|s)?|nosh|ns|did not (?:show|arrive)|nicht (?:erschienen|angereist)|non presente)\b/,
  ],
  [
    'cancelled',
    /\b(?:cancell?ed|refunded|voided|storniert|annulee?|annullat[ao]|cancellat[ao]|anulad[ao]|cancelad[ao]|geannuleerd|avbokad)\b|^(?:cancel|cancell?ation|canc|cxl|cxld|cnx|cncl|canx|xx|void|refund|storno)$/,
  ],
  [
    'travelled',
    /^(?:flown|boarded|used|travell?ed|completed?|stayed|arrived|departed|show|showed|in ?house|check(?:ed)? ?(?:in|out)|geflogen)$/,
  ],
];

const YES = /^(?:1(?: 0+)?|true|t|yes|y|x|ja|j|oui|si|wahr|vrai)$/;
const NO = /^(?:0(?: 0+)?|false|f|no|n|nein|non|falsch|faux)$/;

/** Reads a status by the usual words. Under a heading such as "is_cancelled", yes and no do as well. */
export function statusOf(text: string, heading: string): Status {
  const words = wordsOf(text);
  const asked = wordsOf(heading);
  const meaningOfYes = HEADINGS.cancelledFlag.test(asked)
    ? 'cancelled'
    : HEADINGS.noShowFlag.test(asked) && 'no-show';
  if (meaningOfYes && YES.test(words)) return meaningOfYes;
  if (meaningOfYes && NO.test(words)) return 'standing';
  return WORDS.find(([, pattern]) => pattern.test(words))?.[0] ?? 'unknown';
}

export const isLost = (status: Status): boolean => status === 'cancelled' || status === 'no-show';
