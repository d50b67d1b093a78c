/** A normal 95% interval reaches this many standard deviations to each side. */
export const NORMAL_95 = 1.959964;
