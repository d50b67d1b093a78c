import { doubleAt, setDouble } from './memory';

/** Gauss-Legendre's three nodes on [0, 1] are ½ and this far to either side. */
const NODE: f64 = 0.3872983346207417;

/**
 * Turns the gains from single customers, by places left, into those from lumpy demand. Negative binomial counts are
 * Poisson arrivals of groups, here accepted seat by seat, so a gain is smoothed over the fuller states. Their sizes are
 * a mixture of geometric ones, with a mean that is uniform from 1 to the dispersion.
 */
export function groupGains(gains: usize, length: i32, dispersion: f64): void {
  const toSmall = 1 / (1 + (dispersion - 1) * (0.5 - NODE));
  const toMiddle = 1 / (1 + (dispersion - 1) * 0.5);
  const toLarge = 1 / (1 + (dispersion - 1) * (0.5 + NODE));
  let small: f64 = 0;
  let middle: f64 = 0;
  let large: f64 = 0;
  for (let place = 0; place < length; place++) {
    const gain = doubleAt(gains, place);
    small += toSmall * (gain - small);
    middle += toMiddle * (gain - middle);
    large += toLarge * (gain - large);
    setDouble(gains, place, (5.0 / 18) * (small + large) + (8.0 / 18) * middle);
  }
}
