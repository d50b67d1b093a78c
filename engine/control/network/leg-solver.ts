import type { Workspace } from '../../../kernels/backend.js';
import {
  type FareSplit,
  firstUses,
  type Legs,
  type NetworkSpec,
  type Position,
  strideOf,
} from '../../../kernels/legs.js';
import type { PriceTables } from '../../../kernels/network-seller.js';
import { type LinearSolution, solveLinearProgram } from './linear-program.js';
import type { NetworkDemand } from './network-demand.js';

/** A fare must exceed the bid prices, and some fares are exactly their legs' duals. Rounding must not open those. */
const JUST_ABOVE = 1 + 1e-6;

/** The steps that the controls of a network are made of, on one set of bid prices. */
export class LegSolver implements PriceTables {
  readonly legs: NetworkSpec['legs'];
  readonly bidPrices: Legs['bidPrices'];
  /** [leg][stage]: what a booking is thought to cost the leg, by which the fares are split. */
  readonly prices: Float64Array;
  /** Whether `prices` come from an earlier solution, so that few steps mend them. */
  isWarm = false;
  private readonly expected: Float64Array;
  private readonly split: FareSplit;
  private readonly stages: number;
  private duals?: Float64Array;

  static async create(spec: NetworkSpec, demand: NetworkDemand, workspace: Workspace): Promise<LegSolver> {
    return new LegSolver(spec, demand, await workspace.createLegs(spec));
  }

  private constructor(
    private readonly spec: NetworkSpec,
    private readonly demand: NetworkDemand,
    private readonly programs: Legs,
  ) {
    this.legs = spec.legs;
    this.bidPrices = programs.bidPrices;
    this.stages = spec.stageEdges.length - 1;
    this.prices = new Float64Array(spec.legs.length * this.stages);
    this.expected = this.prices.slice();
    const entries = firstUses(spec)[spec.trips.length] * this.stages;
    this.split = { factors: new Float64Array(entries), offsets: new Float64Array(entries) };
  }

  /** Goes on from what another solver of the same network has found. */
  startFrom(other: LegSolver): void {
    this.prices.set(other.prices);
    this.duals = other.duals;
    this.isWarm = other.isWarm;
  }

  /** Solves the linear program, and takes its duals for the prices. */
  async priceByDuals(from: Position): Promise<LinearSolution> {
    const { spec, demand, prices, stages } = this;
    const solution = await solveLinearProgram(
      spec,
      demand.productsFrom(from.stage),
      demand.seatsAt(from),
      this.duals,
    );
    this.duals = solution.duals;
    for (let at = 0; at < prices.length; at++)
      prices[at] = solution.duals[Math.floor(at / stages)] * demand.shows[at];
    return solution;
  }

  /** Each leg gets a part of the fare, in proportion to its price. Without prices the parts are equal. */
  prorate(): void {
    const { factors, offsets } = this.split;
    offsets.fill(0);
    this.eachUse((at, own, all, legs) => (factors[at] = all > 0 ? own / all : 1 / legs));
  }

  /** Each leg gets the fare less the prices of the trip's other legs. */
  displace(): void {
    const { factors, offsets } = this.split;
    factors.fill(1);
    this.eachUse((at, own, all) => (offsets[at] = all - own));
  }

  /**
   * Solves each leg's dynamic program on its part of the fares, and returns the sum of their values. It then moves
   * the prices this share of the way to the bid prices that each leg expects.
   */
  async solve(from: Position, share = 0): Promise<number> {
    const { prices, expected, split } = this;
    const { plans, rates } = this.demand;
    const value = await this.programs.solve({ plans, split, rates, from }, share > 0 ? expected : undefined);
    for (let at = 0; share > 0 && at < prices.length; at++) prices[at] += share * (expected[at] - prices[at]);
    return value;
  }

  /** Makes the prices the bid prices, whatever the places left, until the bookings on hand are expected to fill the leg. */
  fixBidPrices(): void {
    const { stageEdges } = this.spec;
    for (const [index, leg] of this.legs.entries()) {
      const table = this.bidPrices[index];
      const stride = strideOf(leg);
      for (let stage = 0, at = index * this.stages; stage < this.stages; stage++, at++) {
        const shows = this.demand.shows[at];
        const beyond = Math.max(0, leg.limit - Math.round(leg.capacity / shows));
        table.fill(JUST_ABOVE * this.prices[at], stageEdges[stage + 1] * stride, stageEdges[stage] * stride);
        for (let day = stageEdges[stage + 1]; beyond > 0 && day < stageEdges[stage]; day++)
          table.fill(leg.deniedBoardingCost * shows, day * stride, day * stride + beyond);
      }
    }
  }

  private eachUse(visit: (at: number, own: number, all: number, legs: number) => void): void {
    const { prices, stages } = this;
    let use = 0;
    for (const { legs } of this.spec.trips) {
      for (let stage = 0; stage < stages; stage++) {
        let all = 0;
        for (const leg of legs) all += prices[leg * stages + stage];
        for (let at = 0; at < legs.length; at++)
          visit((use + at) * stages + stage, prices[legs[at] * stages + stage], all, legs.length);
      }
      use += legs.length;
    }
  }
}
