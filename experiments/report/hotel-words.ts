/** An airline's words, and a hotel's for the same. A phrase stands before the words in it. */
const HOTEL_WORDS: Record<string, string> = {
  'denied boarding': 'walked guest',
  'seat and night': 'room and night',
  'before departure': 'before arrival',
  'departure date': 'date',
  departure: 'night',
  flight: 'night',
  seat: 'room',
  passenger: 'guest',
  fare: 'rate',
  route: 'hotel',
};

/** A user's own text stands in double quotes, and an option's name in backticks. Both are passed over. */
const WORD = new RegExp(`"[^"\\n]*"|\`[^\`\\n]*\`|\\b(${Object.keys(HOTEL_WORDS).join('|')})(s?)\\b`, 'gi');

/** Puts a text that is written for an airline into the reader's words. */
export type Wording = (text: string) => string;

export const inAirlineWords: Wording = (text) => text;

export const inHotelWords: Wording = (text) =>
  text.replaceAll(WORD, (whole, word?: string, plural?: string) => {
    if (!word) return whole;
    const own = HOTEL_WORDS[word.toLowerCase()] + plural;
    return /^[A-Z]/.test(word) ? own[0].toUpperCase() + own.slice(1) : own;
  });
