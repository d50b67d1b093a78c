/** Later releases store the field `covariance` in every study. */
export const isOfFirstRelease = (stored: unknown): stored is object =>
  typeof stored === 'object' && stored !== null && !Array.isArray(stored) && !('covariance' in stored);

/**
 * A stored study as its run was begun, ready to be parsed. The first release had dense covariances only, and the
 * simulations that are added to a run must be computed as those that it holds.
 */
export const asBegun = (stored: unknown): unknown =>
  isOfFirstRelease(stored) ? { ...stored, covariance: 'dense' } : stored;
