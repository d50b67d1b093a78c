import { exp, log } from '../../kernels/portable-math.js';

/** The hazard that makes a booking end with this chance. */
export const hazardOf = (chance: number): number => (chance > 0 ? -log(1 - chance) : 0);

/** The share of the bookings made evenly over a stretch with this hazard that are still on hand at its end. */
export const keptShare = (hazard: number): number =>
  hazard > 1e-6 ? (1 - exp(-hazard)) / hazard : 1 - hazard / 2;
