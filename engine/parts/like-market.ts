import type { DemandModel, ModelParameters } from '../model/demand/demand-model.js';

/** A parameter at the floor would otherwise lend any standard deviation an enormous share. */
const LARGEST_SHARE = 0.5;

/**
 * A market states its drift and its prior for the hybrid model, the `source`. This carries them over to a `state` that
 * holds each slice's arrivals and then tastes. Arrivals are as uncertain, in proportion, as their slice's demand, and each
 * taste as its counterpart among the three elasticities.
 */
export function likeMarket(
  source: ModelParameters & { model: DemandModel },
  state: Float64Array,
  counterpartsOf: (elasticities: Float64Array) => number[],
): ModelParameters {
  const { slices, levelSize, sliceOf } = source.model;
  function counterparts(vector: Float64Array): Float64Array {
    const sums = new Float64Array(state.length);
    for (let index = 0; index < levelSize; index++) sums[sliceOf[index]] += vector[index];
    sums.set(counterpartsOf(vector.subarray(levelSize)), slices);
    return sums;
  }
  const values = counterparts(source.state);
  const inProportion = (vector: Float64Array): Float64Array =>
    counterparts(vector).map((sum, index) => state[index] * Math.min(LARGEST_SHARE, sum / values[index]));
  const { sd, factors } = source.drift.at(source.state);
  const step = { sd: inProportion(sd), factors: factors.map(inProportion) };
  return { state, drift: { at: () => step }, priorSd: source.priorSd && inProportion(source.priorSd) };
}
