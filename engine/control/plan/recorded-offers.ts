import { FLOOR } from '../../../kernels/floor.js';
import { HybridModel, sellUp } from '../../model/demand/hybrid.js';
import { sliceElasticity } from '../../model/elasticity.js';
import type { Market, Recorded } from '../../model/market-fields.js';
import { type Availability, deriveLowest } from '../../model/observation.js';

/** A volume that is no larger stands for none: estimators keep it at the floor. */
export const isNoVolume = (volume: number): boolean => volume <= 10 * FLOOR;

/** False for a market of independent demand alone, whose history did not show whether anybody buys down. */
export const hasVolumes = ({ demand }: Market): boolean => !demand.volume.every(isNoVolume);

/** What the recent departures of a history had on sale, on average. */
export class RecordedOffers implements Availability {
  readonly model: HybridModel;
  readonly open: Float64Array;
  readonly lowest: Float64Array;

  constructor(
    readonly market: Market,
    readonly recorded: Recorded,
  ) {
    this.model = new HybridModel(market);
    this.open = Float64Array.from(recorded.open.flat());
    this.lowest = this.open.slice();
    deriveLowest(this, this.model.classes);
  }

  /** False for a history without an `open` column, and for one that had everything on sale throughout. */
  get hasClosures(): boolean {
    return this.open.some((share) => share < 1);
  }

  /** The cheapest class that was open for at least `share` of the slice's time on sale; −1 if nothing was on sale. */
  cheapest(slice: number, share: number): number {
    const shares = this.recorded.open[slice];
    const onSale = Math.max(...shares);
    return shares.findLastIndex((open) => open > 0 && open >= share * onSale);
  }

  /** The share of a slice's volume that these offers sold to, at the elasticities of `state`. */
  reach(state: Float64Array, slice: number): number {
    const { classes, markups, anchorWeights } = this.model.hybrid;
    const elasticity = Math.max(FLOOR, sliceElasticity(anchorWeights, state, slice));
    let reach = 0;
    for (let index = 0; index < classes; index++)
      reach += this.lowest[slice * classes + index] * sellUp(elasticity, markups[index]);
    return reach;
  }

  /** The bookings that these offers bring under `state`, with the sum of their fares and of their squares. */
  sales(state: Float64Array): { bookings: number; revenue: number; squares: number } {
    const { classes } = this.market;
    const cells = new Float64Array(this.open.length);
    this.model.expect(state, this, cells);
    const sales = { bookings: 0, revenue: 0, squares: 0 };
    for (let cell = 0; cell < cells.length; cell++) {
      const { fare } = classes[cell % classes.length];
      sales.bookings += cells[cell];
      sales.revenue += cells[cell] * fare;
      sales.squares += cells[cell] * fare * fare;
    }
    return sales;
  }
}
