import type { Market } from '../../engine/model/market-fields.js';
import domestic from './domestic.json' with { type: 'json' };

const { classes, sliceEdges } = domestic;

/**
 * The domestic market with cancellations. Each slice takes 2% of the bookings on hand, which is more per day as slices get
 * shorter, and 8% of the rest stay away. The four dearest fares are refunded in full, and the next four by half.
 */
export const cancelling: Market = {
  ...domestic,
  name: 'cancelling',
  cancellation: {
    rate: sliceEdges.slice(1).map(() => classes.map(() => 0.02)),
    noShow: classes.map(() => 0.08),
    refund: classes.map((_, at) => Math.max(0, 1 - Math.floor(at / 4) / 2)),
  },
  deniedBoardingCost: 600,
};
