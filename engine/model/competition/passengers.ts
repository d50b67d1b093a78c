/*
 * The passengers of PODS. With Z a standard normal draw and E a standard exponential one:
 *
 *   mean of a segment   m = passengers · (1 + all · Z_all + market · Z_market + segment · Z)
 *   their number        m + √(dispersion · m) · Z, rounded
 *   willingness to pay  referenceFare · (1 + (emult − 1) · E / ln 2)
 *   a restriction costs its mean · (1 + restriction · Z)
 *
 * Each is at least 0. Of the products on sale within their willingness to pay, a passenger takes the one of least fare
 * plus costs, and of several such any one with the same chance.
 */
import { exp } from '../../../kernels/portable-math.js';
import { Random, randomKey } from '../../../kernels/random.js';
import type { Competition, Product, Segment } from './competition.js';

/** A passenger's time, in ticks, and their number share one float, so that a plain sort puts them in order. */
const TICKS_PER_DAY = 2 ** 19;
const NUMBERS = 2 ** 23;

/** [airline][path]: how many of the path's fares are on sale, from the dearest. */
export type PathOffers = readonly Int32Array[];

/** The share of a segment that would pay `fare`. */
export const shareWilling = ({ referenceFare, emult }: Segment, fare: number): number =>
  fare <= referenceFare ? 1 : exp((-Math.LN2 * (fare / referenceFare - 1)) / (emult - 1));

/** Products that a passenger cannot tell apart, together, and the cheapest first. */
function kindsOf(products: readonly Product[]): Product[][] {
  const kinds = new Map<string, Product[]>();
  for (const product of products.toSorted((a, b) => a.fare - b.fare)) {
    const key = `${product.fare} ${product.mix} ${product.slices}`;
    if (!kinds.has(key)) kinds.set(key, []);
    kinds.get(key)!.push(product);
  }
  return [...kinds.values()];
}

/** The passengers of one departure who can afford any fare. All systems of a replication meet them. */
export class Passengers {
  count = 0;
  /** In the order of their coming: days before departure, and their numbers in the arrays below. */
  times = new Float64Array(0);
  order = new Int32Array(0);
  willingness = new Float64Array(0);
  /** What each would buy if every class were open. */
  readonly firstChoices: Product[] = [];
  private markets = new Int32Array(0);
  /** [passenger][mix] */
  private costs = new Float64Array(0);
  /** A uniform draw each, which settles ties. */
  private draws = new Float64Array(0);
  private readonly common: Random;
  private readonly streams: readonly Random[];
  /** [market][kind] */
  private readonly kinds: readonly Product[][][];
  private readonly ties: Product[] = [];
  private readonly ofRestriction: Float64Array;
  /** A normal draw for each passenger of a segment and each restriction. */
  private tastes = new Float64Array(0);

  /** The random numbers depend on `names` alone. */
  constructor(
    private readonly competition: Competition,
    private readonly volume: number,
    names: readonly (string | number)[],
  ) {
    this.common = new Random(randomKey(...names, 'all markets'));
    this.streams = competition.markets.map(({ name }) => new Random(randomKey(...names, 'passengers', name)));
    this.kinds = competition.markets.map(({ products }) => kindsOf(products));
    this.ofRestriction = new Float64Array(competition.markets[0].segments[0].costs.length);
  }

  draw(departure: number): void {
    const { markets, variation } = this.competition;
    const inAll = 1 + variation.all * this.common.seek(departure).normal();
    this.count = 0;
    for (const [market, { segments }] of markets.entries()) {
      const random = this.streams[market].seek(departure);
      const inMarket = inAll + variation.market * random.normal();
      for (const segment of segments) {
        const factor = Math.max(0, inMarket + variation.segment * random.normal());
        const mean = this.volume * segment.passengers * factor;
        const count = Math.round(mean + Math.sqrt(variation.dispersion * mean) * random.normal());
        if (this.count + count > this.times.length) this.grow(2 * (this.count + count));
        const { length } = segment.costs;
        random.normals(this.tastes, count * length);
        for (let at = 0; at < count; at++) this.add(market, segment, at * length, random);
      }
    }
    this.sortByTime();
  }

  /** What a passenger buys under these offers, if anything. */
  choose(passenger: number, slice: number, offers: PathOffers): Product | undefined {
    const first = this.firstChoices[passenger];
    return first.rank < offers[first.airline][first.path]
      ? first
      : this.pick(passenger, this.best(passenger, slice, offers));
  }

  private add(market: number, segment: Segment, firstTaste: number, random: Random): void {
    const { sliceEdges, mixes, variation } = this.competition;
    const { curve, referenceFare, emult, costs } = segment;
    const { ofRestriction, count: passenger } = this;
    const share = random.uniform();
    let slice = 0;
    while (curve[slice] <= share) slice++;
    const left = (curve[slice] - share) / (curve[slice] - (slice > 0 ? curve[slice - 1] : 0));
    const closing = sliceEdges[slice + 1];
    const ticks = Math.ceil(left * (sliceEdges[slice] - closing) * TICKS_PER_DAY) - 1;
    this.times[passenger] = (closing * TICKS_PER_DAY + ticks) * NUMBERS + passenger;
    this.markets[passenger] = market;
    this.willingness[passenger] = referenceFare * (1 + ((emult - 1) * random.exponential()) / Math.LN2);
    for (let at = 0; at < costs.length; at++)
      ofRestriction[at] = costs[at] * Math.max(0, 1 + variation.restriction * this.tastes[firstTaste + at]);
    for (let mix = 0; mix < mixes.length; mix++) {
      let cost = 0;
      for (let at = 0; at < mixes[mix].length; at++) cost += ofRestriction[mixes[mix][at]];
      this.costs[passenger * mixes.length + mix] = cost;
    }
    this.draws[passenger] = random.uniform();

    const tied = this.best(passenger, slice);
    if (tied === 0) return;
    this.firstChoices[this.count++] = this.pick(passenger, tied)!;
    // What the first tie left of the draw is uniform again, and settles a second.
    this.draws[passenger] = this.draws[passenger] * tied - Math.floor(this.draws[passenger] * tied);
  }

  /** Puts a passenger's best products in `ties`, and returns their number. Without `offers`, every class is open. */
  private best(passenger: number, slice: number, offers?: PathOffers): number {
    const { costs, ties } = this;
    const kinds = this.kinds[this.markets[passenger]];
    const first = passenger * this.competition.mixes.length;
    const willingness = this.willingness[passenger];
    let least = Infinity;
    let tied = 0;
    for (let kind = 0; kind < kinds.length; kind++) {
      const products = kinds[kind];
      const { fare, mix, slices } = products[0];
      // The kinds rise in fare, and no restriction is a gain.
      if (fare > willingness || fare > least) break;
      const cost = fare + costs[first + mix];
      if (cost > least || slice >= slices) continue;
      for (let at = 0; at < products.length; at++) {
        const product = products[at];
        if (offers && product.rank >= offers[product.airline][product.path]) continue;
        if (cost < least) tied = 0;
        least = cost;
        ties[tied++] = product;
      }
    }
    return tied;
  }

  private pick(passenger: number, tied: number): Product | undefined {
    return tied > 0 ? this.ties[Math.floor(this.draws[passenger] * tied)] : undefined;
  }

  private sortByTime(): void {
    const times = this.times.subarray(0, this.count).sort().reverse();
    for (let at = 0; at < times.length; at++) {
      const ticks = Math.floor(times[at] / NUMBERS);
      this.order[at] = times[at] - ticks * NUMBERS;
      times[at] = (ticks + 0.5) / TICKS_PER_DAY;
    }
  }

  private grow(room: number): void {
    const longer = <List extends Float64Array | Int32Array>(list: List, into: List): List => {
      into.set(list);
      return into;
    };
    this.times = longer(this.times, new Float64Array(room));
    this.order = new Int32Array(room);
    this.tastes = new Float64Array(room * this.ofRestriction.length + 1);
    this.willingness = longer(this.willingness, new Float64Array(room));
    this.markets = longer(this.markets, new Int32Array(room));
    this.costs = longer(this.costs, new Float64Array(room * this.competition.mixes.length));
    this.draws = longer(this.draws, new Float64Array(room));
  }
}
