import { inferAvailability } from '../../engine/analysis/availability/infer.js';
import type { InferredAvailability, MarketSales } from '../../engine/analysis/availability/sales.js';
import type { Job } from '../support/context.js';

export default {
  name: 'availability',
  async run(market, { progress }) {
    const inferred = inferAvailability(market);
    await progress(1, 1);
    return inferred;
  },
} satisfies Job<MarketSales, InferredAvailability>;
