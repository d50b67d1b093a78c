import { closestState } from '../inference/likelihood/closest-state.js';
import { createOffers, type ModelDefinition } from '../model/demand/demand-model.js';
import { hybrid } from '../model/demand/hybrid.js';
import { LogitModel } from '../model/demand/logit-model.js';
import { clampToFloor } from '../model/drift.js';

/** A parameter at the floor would otherwise lend any standard deviation an enormous share. */
const LARGEST_SHARE = 0.5;

/**
 * A market is written in the hybrid model, so its logit model is the one that fits it best. Arrivals drift by the same
 * share as their slice's demand, and the reservation price and the sensitivity by the same share as the elasticity.
 */
export const logit: ModelDefinition = {
  create: (market) => new LogitModel(market),
  read(market) {
    const source = { model: hybrid.create(market), ...hybrid.read(market) };
    const model = new LogitModel(market);
    const { slices, classes } = model;
    const offers = createOffers(model);
    source.model.offers(source.state, offers);
    const guess = new Float64Array(model.size).fill(1, slices).fill(3, slices + 3);
    for (let slice = 0; slice < slices; slice++) guess[slice] = offers.demand[(slice + 1) * classes - 1];
    const state = closestState(source, model, clampToFloor(guess));

    /** The sum over each slice, then the elasticities twice. */
    function counterparts(vector: Float64Array): Float64Array {
      const sums = new Float64Array(model.size);
      const { levelSize, sliceOf } = source.model;
      for (let index = 0; index < levelSize; index++) sums[sliceOf[index]] += vector[index];
      for (const first of [slices, slices + 3]) sums.set(vector.subarray(levelSize), first);
      return sums;
    }
    const values = counterparts(source.state);
    const inProportion = (vector: Float64Array): Float64Array =>
      counterparts(vector).map((sum, index) => state[index] * Math.min(LARGEST_SHARE, sum / values[index]));
    const { sd, factors } = source.drift.at(source.state);
    const step = { sd: inProportion(sd), factors: factors.map(inProportion) };
    return { state, drift: { at: () => step }, priorSd: source.priorSd && inProportion(source.priorSd) };
  },
};
