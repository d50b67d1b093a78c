import type { Study } from './study-fields.js';

/** Later releases store the field `covariance` in every study. */
export const isOfFirstRelease = (stored: unknown): stored is object =>
  typeof stored === 'object' && stored !== null && !Array.isArray(stored) && !('covariance' in stored);

/** The fields that a stored study is too old to have, with the values that its release worked by. */
function formerDefaults(stored: unknown): Partial<Pick<Study, 'covariance' | 'truth'>> {
  const { markets, truth } = Object(stored ?? {}) as { markets?: unknown; truth?: unknown };
  const isFitted = Array.isArray(markets) && markets.some((market) => market?.recorded);
  return {
    ...(isOfFirstRelease(stored) && { covariance: 'dense' }),
    ...(isFitted && !truth && { truth: 'fixed' }),
  };
}

/** A stored study as its run was begun, ready to be parsed. Simulations that are added to a run must be computed as those that it holds. */
export function asBegun(stored: unknown): unknown {
  const former = formerDefaults(stored);
  return Object.keys(former).length > 0 ? { ...(stored as object), ...former } : stored;
}

const DEFAULTS = { covariance: 'auto', truth: 'drawn' };

/** A study that goes on with a stored one: where it has today's default, it takes the value that the run was begun with. */
export function asContinued(given: Study, stored: unknown): Study {
  const kept = Object.entries(formerDefaults(stored)).filter(
    ([field]) => given[field as keyof typeof DEFAULTS] === DEFAULTS[field as keyof typeof DEFAULTS],
  );
  return { ...given, ...Object.fromEntries(kept) };
}

/** What replaces a stored study when it grows. It leaves out the same fields, so that it is still known by its age. */
export const asStored = (grown: Study, stored: unknown): Partial<Study> =>
  Object.fromEntries(Object.entries(grown).filter(([field]) => !(field in formerDefaults(stored))));
