import type { Arrivals } from '../../../kernels/arrivals.js';
import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { Flight } from '../../../kernels/flights.js';
import { type NetworkSpec, strideOf } from '../../../kernels/legs.js';
import { NetworkSeller, type Reference } from '../../../kernels/network-seller.js';
import { type ControlSettings, NetworkControl } from '../../control/network/network-control.js';

/** All markets' flights of one airline under one network control, with their sums over the measured departures. */
export class NetworkFlight {
  measured = 0;
  readonly legs: Record<'seatsTaken' | 'deniedBoardings' | 'bidPrice', Float64Array>;
  readonly markets: Record<'passengers' | 'regret', Float64Array>;
  private readonly seller: NetworkSeller;

  static async create(
    spec: NetworkSpec,
    flights: readonly Flight[],
    settings: ControlSettings,
    workspace: Workspace,
  ): Promise<NetworkFlight> {
    const plans = flights.map(({ plan }) => plan);
    return new NetworkFlight(spec, flights, await NetworkControl.create(spec, plans, settings, workspace));
  }

  private constructor(
    private readonly spec: NetworkSpec,
    private readonly flights: readonly Flight[],
    readonly control: NetworkControl,
  ) {
    const perLeg = (): Float64Array => new Float64Array(spec.legs.length);
    this.legs = { seatsTaken: perLeg(), deniedBoardings: perLeg(), bidPrice: perLeg() };
    this.markets = { passengers: new Float64Array(flights.length), regret: new Float64Array(flights.length) };
    this.seller = new NetworkSeller(spec);
  }

  checkpoint(checkpoint: Checkpoint): void {
    this.measured = checkpoint.value(this.measured);
    checkpoint.arrays(...Object.values(this.legs), ...Object.values(this.markets));
    this.control.checkpoint(checkpoint);
  }

  /** Sets the bid prices by the flights' plans, and sells. A departure is measured where it has a `reference`. */
  async fly(arrivals: Arrivals, reference?: Reference): Promise<void> {
    const { seller, control, legs, markets } = this;
    await control.optimize();
    seller.open(this.flights, arrivals, reference);
    await control.sell(seller);
    if (!reference) return;
    this.measured++;
    for (const [index, { capacity }] of this.spec.legs.entries()) {
      const planned = control.legs[index];
      const opening = (this.spec.stageEdges[0] - 1) * strideOf(planned) + planned.limit - 1;
      legs.seatsTaken[index] += Math.min(capacity, seller.passengers[index]);
      legs.deniedBoardings[index] += Math.max(0, seller.passengers[index] - capacity);
      legs.bidPrice[index] += Math.max(0, control.bidPrices[index][opening]);
    }
    for (const [index, { sales }] of this.flights.entries()) {
      markets.passengers[index] += sales.seatsSold;
      markets.regret[index] += seller.trips[index].regret;
    }
  }
}
