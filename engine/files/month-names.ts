const ENGLISH = 'january february march april may june july august september october november december'.split(
  ' ',
);
/** Croatian is missing because its "listopad" is October, and the Polish and Czech one November. */
const LANGUAGES = 'de de-AT fr it es ca pt nl sv da nb fi pl cs sk sl hu ro el tr ru'.split(' ');

/** Without accents and dots. Capitals lose the difference between ı and i, and between ς and σ. */
const plain = (word: string): string =>
  word
    .toLowerCase()
    .normalize('NFD')
    .replaceAll(/[^\p{L}]/gu, '')
    .replaceAll('ı', 'i')
    .replaceAll('ς', 'σ');

let foreignMonths: Map<string, number> | undefined;

/** Each name, and each beginning of one, with its month: NaN where it could be two. */
function listForeignMonths(): Map<string, number> {
  // German spreadsheets shorten März in a way of their own.
  const names = new Map([['mrz', 3]]);
  // Many languages inflect the month when it stands beside a day.
  const styles = [
    { month: 'long' },
    { month: 'short' },
    { month: 'long', day: 'numeric' },
    { month: 'short', day: 'numeric' },
  ] as const;
  for (const language of LANGUAGES) {
    for (const style of styles) {
      const format = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const part = format.formatToParts(Date.UTC(2026, month - 1, 15)).find(({ type }) => type === 'month');
        const name = plain(part?.value.split(/[ ’]/).at(-1) ?? '');
        if (name.length >= 3) names.set(name, month);
      }
    }
  }
  const beginnings = new Map<string, number>();
  for (const [name, month] of names) {
    for (let length = 3; length < name.length; length++) {
      const beginning = name.slice(0, length);
      beginnings.set(beginning, (beginnings.get(beginning) ?? month) === month ? month : NaN);
    }
  }
  return new Map([...beginnings, ...names]);
}

/** 1 to 12 for a month's name in a common European language, whole or shortened. Any other text is taken as a number. */
export function monthOf(text: string): number {
  // Catalan shortens August to two letters.
  if (/^ag\.?$/i.test(text)) return 8;
  if (!/^(?:\p{L}\p{M}*){3}/u.test(text)) return Number(text);
  if (/\d/.test(text)) return NaN;
  const word = plain(text);
  const english = ENGLISH.findIndex((name) => name.startsWith(word)) + 1;
  return english || ((foreignMonths ??= listForeignMonths()).get(word) ?? NaN);
}
