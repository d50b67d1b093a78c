import { counted } from '../../engine/support/text.js';

/** A network may have the same to say of thousands of markets. */
const MOST_NOTICES = 12;

/** Passes on what the work on each market had to say, under its name where it has one. */
export function notifyByMarket(
  markets: readonly { name: string; notices: readonly string[] }[],
  notify: (notice: string) => void,
): void {
  const all = markets.flatMap(({ name, notices }) =>
    notices.map((notice) => (name === '' ? notice : `"${name}": ${notice}`)),
  );
  const shown = markets.length > 1 ? all.slice(0, MOST_NOTICES) : all;
  shown.forEach((notice) => notify(notice));
  if (all.length > shown.length)
    notify(
      `Left out ${counted(all.length - shown.length, 'further notice')}; give a market alone to see its own.`,
    );
}
