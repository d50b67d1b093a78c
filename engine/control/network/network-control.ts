import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { Plan } from '../../../kernels/flights.js';
import type { Leg, NetworkSpec, Position } from '../../../kernels/legs.js';
import type { NetworkSeller, PriceTables, Reference } from '../../../kernels/network-seller.js';
import { networkControls } from './controls.js';
import { LegSolver } from './leg-solver.js';
import type { NetworkControlName } from './names.js';
import { NetworkDemand } from './network-demand.js';
import { fallingDays, openingOf } from './network-spec.js';

export interface ControlSettings {
  control: NetworkControlName;
  /** The days before departure at which it is solved again, falling. */
  resolveDays?: readonly number[];
}

/** A leg as plans see it that know nothing of cancellations: with as many seats as the boldest of them would sell. */
function legsAsPlanned({ legs, trips }: NetworkSpec, plans: readonly Plan[]): Leg[] {
  const planned = legs.map((leg) => ({ ...leg, limit: leg.capacity }));
  const overbooked = new Set<number>();
  for (const [trip, { legs: taken }] of trips.entries()) {
    const seats = Math.min(...taken.map((leg) => legs[leg].capacity));
    const { attrition, limit = seats } = plans[trip];
    for (const leg of taken) {
      if (attrition) overbooked.add(leg);
      planned[leg].limit = Math.max(planned[leg].limit, Math.round((legs[leg].capacity * limit) / seats));
    }
  }
  return planned.map((leg, index) => (overbooked.has(index) ? legs[index] : { ...leg, capacity: leg.limit }));
}

/** Sets the bid prices of a network from its markets' plans, and sells by them. */
export class NetworkControl implements Reference {
  readonly legs: readonly Leg[];
  /** As they were set before the sales opened. */
  readonly bidPrices: readonly Float64Array[];
  private readonly opening: Position;

  /** It reads `plans` anew at each `optimize`. */
  static async create(
    network: NetworkSpec,
    plans: readonly Plan[],
    settings: ControlSettings,
    workspace: Workspace,
  ): Promise<NetworkControl> {
    const { resolveDays = [] } = settings;
    const stageEdges = fallingDays([...network.stageEdges, ...resolveDays]);
    const spec = { ...network, legs: legsAsPlanned(network, plans), stageEdges };
    const demand = new NetworkDemand(spec, plans);
    const solver = await LegSolver.create(spec, demand, workspace);
    const again = resolveDays.length > 0 ? await LegSolver.create(spec, demand, workspace) : solver;
    return new NetworkControl(spec, plans, settings, demand, solver, again);
  }

  private constructor(
    private readonly spec: NetworkSpec,
    readonly plans: readonly Plan[],
    private readonly settings: ControlSettings,
    private readonly demand: NetworkDemand,
    private readonly solver: LegSolver,
    /** Solves during sales, so that the opening solution serves any number of runs. */
    private readonly again: LegSolver,
  ) {
    this.legs = spec.legs;
    this.bidPrices = solver.bidPrices;
    this.opening = openingOf(spec);
  }

  /** @param from Where the sales stand; by default, before the first. */
  async optimize(from = this.opening): Promise<void> {
    this.demand.refresh();
    await networkControls[this.settings.control](this.solver, from);
  }

  checkpoint(checkpoint: Checkpoint): void {
    for (const solver of new Set([this.solver, this.again])) solver.checkpoint(checkpoint);
  }

  /** The bid prices from one of its `resolveDays` on, with these places left. Call it for each of them in turn. */
  async resolve(day: number, places: Int32Array): Promise<PriceTables> {
    const { solver, again, settings } = this;
    if (day === settings.resolveDays?.[0]) again.startFrom(solver);
    await networkControls[settings.control](again, { stage: this.spec.stageEdges.indexOf(day), places });
    return again;
  }

  /** Takes a departure that `seller` has opened to its end. */
  async sell(seller: NetworkSeller): Promise<void> {
    let inForce: PriceTables = this.solver;
    for (const day of this.settings.resolveDays ?? []) {
      seller.sell(inForce, day);
      const places = this.opening.places.map((limit, leg) => limit - seller.onHand[leg]);
      inForce = await this.resolve(day, places);
    }
    seller.sell(inForce, 0);
    seller.close();
  }
}
