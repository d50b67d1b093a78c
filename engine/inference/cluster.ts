/*
 * The clustering that §6.2 proposes for a network's thin markets. Markets differ in size, so each keeps its level, the
 * sum of the parameters that count its customers. They are compared and merged in the rest: their shapes, which are
 * those parameters over the level, and their elasticities.
 */
import type { DemandModel } from '../model/demand/demand-model.js';
import { clampToFloor } from '../model/drift.js';
import type { ClusterKind } from './cluster-kinds.js';
import { LEAST_VARIANCE, type Moments, poolEstimates, SHARED_LAG } from './pool.js';

export interface ClusteredMarket extends Moments {
  readonly model: Pick<DemandModel, 'levelSize'>;
  /** Markets can be merged only where this is the same: their parameters then stand for the same things. */
  readonly layout: string;
}

/** The 99% point of the standard normal: one pair in a hundred that is alike is kept apart by each test. */
const NORMAL_99 = 2.326;

/** A market's shapes and then its elasticities. */
type Parts = [shapes: Moments, elasticities: Moments];

interface Member {
  readonly place: number;
  readonly parts: Parts;
  readonly level: number;
  readonly levelVariance: number;
}

interface Cluster {
  readonly members: Member[];
  /** The members' variance-weighted mean. */
  readonly centre: Parts;
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
const copyOf = ({ estimate, variances }: Moments): Moments => ({
  estimate: estimate.slice(),
  variances: variances.slice(),
});

/** Divides the market's level out, in place. */
function memberOf({ estimate, variances, model: { levelSize } }: ClusteredMarket, place: number): Member {
  const part = (from: number, to?: number): Moments => ({
    estimate: estimate.subarray(from, to),
    variances: variances.subarray(from, to),
  });
  const shapes = part(0, levelSize);
  const [level, levelVariance] = [total(shapes.estimate), total(shapes.variances)];
  for (let index = 0; index < levelSize; index++) {
    estimate[index] /= level;
    variances[index] /= level * level;
  }
  return { place, parts: [shapes, part(levelSize)], level, levelVariance };
}

function restoreLevel(
  { parts: [{ estimate, variances }], level, levelVariance }: Member,
  merged: boolean,
): void {
  const scale = level / total(estimate);
  for (let index = 0; index < estimate.length; index++) {
    const ofLevel =
      merged && variances[index] >= LEAST_VARIANCE ? estimate[index] * estimate[index] * levelVariance : 0;
    variances[index] = variances[index] * level * level + ofLevel;
    estimate[index] *= scale;
  }
  clampToFloor(estimate);
}

/** χ² of the differences over its 99% point (Wilson and Hilferty 1931): above 1, the two differ. */
function distance(a: Moments, b: Moments): number {
  let [chiSquare, count] = [0, 0];
  for (let index = 0; index < a.estimate.length; index++) {
    if (a.variances[index] < LEAST_VARIANCE || b.variances[index] < LEAST_VARIANCE) continue;
    const difference = a.estimate[index] - b.estimate[index];
    chiSquare += (difference * difference) / (a.variances[index] + b.variances[index]);
    count++;
  }
  if (count === 0) return 0;
  const spread = 2 / (9 * count);
  const root = 1 - spread + NORMAL_99 * Math.sqrt(spread);
  return chiSquare / (count * root * root * root);
}

function absorb(centre: Moments, { estimate, variances }: Moments): void {
  for (let index = 0; index < estimate.length; index++) {
    if (variances[index] < LEAST_VARIANCE) continue;
    const known = centre.variances[index];
    const gain = known < LEAST_VARIANCE ? 1 : known / (known + variances[index]);
    centre.estimate[index] += gain * (estimate[index] - centre.estimate[index]);
    centre.variances[index] = gain * variances[index];
  }
}

/** From the largest market down, each joins the nearest cluster that it does not differ from, or begins one. */
function findClusters(members: readonly Member[], kind: ClusterKind): Cluster[] {
  const clusters: Cluster[] = [];
  for (const member of members.toSorted((a, b) => b.level - a.level)) {
    const [shapes, elasticities] = member.parts;
    let nearest = kind === 'all' ? clusters.at(0) : undefined;
    for (let at = 0, least = 1; kind === 'alike' && at < clusters.length; at++) {
      const { centre } = clusters[at];
      const apart = distance(elasticities, centre[1]) > 1 ? Infinity : distance(shapes, centre[0]);
      if (apart <= least) [nearest, least] = [clusters[at], apart];
    }
    if (!nearest) clusters.push({ members: [member], centre: [copyOf(shapes), copyOf(elasticities)] });
    else {
      nearest.members.push(member);
      nearest.centre.forEach((centre, part) => absorb(centre, member.parts[part]));
    }
  }
  return clusters;
}

/**
 * The share of their mean by which the members' true values scatter: what their own noise does not explain of their
 * distances from the centre (DerSimonian and Laird 1986), over all parameters together.
 */
function scatterOf(members: readonly Moments[], centre: Moments): number {
  let [excess, room] = [0, 0];
  for (const { estimate, variances } of members) {
    for (let index = 0; index < estimate.length; index++) {
      if (variances[index] < LEAST_VARIANCE) continue;
      const mean = centre.estimate[index];
      const freedom = 1 - centre.variances[index] / variances[index];
      excess +=
        ((estimate[index] - mean) * (estimate[index] - mean)) / variances[index] - (1 - SHARED_LAG) * freedom;
      room += (freedom * mean * mean) / variances[index];
    }
  }
  return excess > 0 && room > 0 ? Math.sqrt(excess / room) : 0;
}

function merge({ members, centre }: Cluster, kind: ClusterKind): void {
  let scatter = 0;
  for (const part of [0, 1]) {
    const moments = members.map(({ parts }) => parts[part]);
    // A few elasticities show little of their scatter, so it is taken to be at least that of the shapes.
    scatter = Math.max(scatter, scatterOf(moments, centre[part]));
    // Merging removes only the error that the markets do not share, so the scatter is compared with that part of it.
    const dissimilarity = kind === 'all' ? 0 : scatter / Math.sqrt(1 - SHARED_LAG);
    poolEstimates(moments, dissimilarity, { correlation: SHARED_LAG, scatter });
  }
}

/** Merges the estimates of markets that are alike, in place. Returns each cluster's places in the list, the largest market first. */
export function clusterEstimates(markets: readonly ClusteredMarket[], kind: ClusterKind): number[][] {
  const byLayout = new Map<string, Member[]>();
  for (const [place, market] of markets.entries()) {
    if (!byLayout.has(market.layout)) byLayout.set(market.layout, []);
    byLayout.get(market.layout)!.push(memberOf(market, place));
  }
  const clusters = [...byLayout.values()].flatMap((members) => findClusters(members, kind));
  for (const cluster of clusters) {
    const merged = cluster.members.length > 1;
    if (merged) merge(cluster, kind);
    for (const member of cluster.members) restoreLevel(member, merged);
  }
  return clusters.map(({ members }) => members.map(({ place }) => place));
}

/** Slices and classes must correspond; the fares themselves may differ, since elasticities have no unit. */
export const layoutOf = (sliceEdges: readonly number[], { classes, size }: DemandModel): string =>
  `${sliceEdges.join()} ${classes} ${size}`;
