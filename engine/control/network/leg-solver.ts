import type { Workspace } from '../../../kernels/backend.js';
import {
  type FareSplit,
  firstUses,
  type Legs,
  type NetworkSpec,
  type Position,
  strideOf,
} from '../../../kernels/legs.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { PriceTables } from '../../../kernels/network-seller.js';
import { type LinearSolution, solveLinearProgram } from './linear-program.js';
import type { NetworkDemand } from './network-demand.js';

/** Some fares equal their legs' duals. These decide such a tie, and one leg that closes outweighs all that open. */
const [JUST_BELOW, JUST_ABOVE] = [1 - 1e-6, 1 + 1e-4];

/** A leg without a price would get no part of a fare, and so could never come to have a price. */
const LEAST_WEIGHT = 0.03;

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
    this.eachUse(
      (at, own, all, trip) => (factors[at] = all > 0 ? own / all : 1 / this.spec.trips[trip].legs.length),
    );
  }

  /** Each leg gets the fare less the prices of the trip's other legs. */
  displace(): void {
    const { factors, offsets } = this.split;
    factors.fill(1);
    this.eachUse((at, own, all) => (offsets[at] = all - own));
  }

  /**
   * Each leg l gets its price p[l] and a part of the trip's surplus, the fare less the prices of all its legs m:
   *
   *   p[l] + part · (fare − Σ p[m]),   part = w[l] / Σ share(l, m)² · w[m],   w[m] = p[m] + LEAST_WEIGHT · Σ p
   *
   * where share(l, m) is the share of l's demand that takes m too. Legs that carry the same passengers fill together, so
   * each must not count on the whole surplus. This is `displace` where legs share little, and `prorate` where they share all.
   */
  shareSurplus(): void {
    const { factors, offsets } = this.split;
    const { prices, stages } = this;
    this.eachUse((at, own, all, trip, place, stage) => {
      const { legs } = this.spec.trips[trip];
      const weightOf = (price: number): number => (all > 0 ? price + LEAST_WEIGHT * all : 1);
      let weights = 0;
      for (let other = 0; other < legs.length; other++) {
        const share = this.demand.traffic.share(trip, place, other);
        weights += share * share * weightOf(prices[legs[other] * stages + stage]);
      }
      factors[at] = weightOf(own) / weights;
      offsets[at] = factors[at] * all - own;
    });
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

  /**
   * Makes the prices the bid prices, until the bookings on hand are expected to fill the leg. A fare that equals them
   * is on sale as it is in the linear program: on the seats that the dearer fares are not expected to take.
   */
  fixBidPrices(): void {
    const { stageEdges } = this.spec;
    const dearer = this.demand.bookingsAbove(this.prices, JUST_ABOVE);
    for (const [index, leg] of this.legs.entries()) {
      const table = this.bidPrices[index];
      const stride = strideOf(leg);
      for (let stage = this.stages - 1, reserved = 0; stage >= 0; stage--) {
        const at = index * this.stages + stage;
        const shows = this.demand.shows[at];
        const beyond = Math.max(0, leg.limit - Math.round(leg.capacity / shows));
        for (let day = stageEdges[stage + 1]; day < stageEdges[stage]; day++) {
          reserved += dearer[at] / (stageEdges[stage] - stageEdges[stage + 1]);
          const row = table.subarray(day * stride, (day + 1) * stride);
          row.fill(JUST_BELOW * this.prices[at]);
          row.fill(JUST_ABOVE * this.prices[at], 0, beyond + Math.round(reserved));
          row.fill(leg.deniedBoardingCost * shows, 0, beyond);
        }
      }
    }
  }

  private eachUse(
    visit: (at: number, own: number, all: number, trip: number, place: number, stage: number) => void,
  ): void {
    const { prices, stages } = this;
    let use = 0;
    for (const [trip, { legs }] of this.spec.trips.entries()) {
      for (let stage = 0; stage < stages; stage++) {
        let all = 0;
        for (const leg of legs) all += prices[leg * stages + stage];
        for (let at = 0; at < legs.length; at++)
          visit((use + at) * stages + stage, prices[legs[at] * stages + stage], all, trip, at, stage);
      }
      use += legs.length;
    }
  }

  /** What the next solution starts from. */
  checkpoint(checkpoint: Checkpoint): void {
    checkpoint.arrays(this.prices);
    [this.isWarm, this.duals] = checkpoint.value([this.isWarm, this.duals] as const);
  }
}
