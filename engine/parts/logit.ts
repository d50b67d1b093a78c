import { closestState } from '../inference/likelihood/closest-state.js';
import { createOffers, type ModelDefinition } from '../model/demand/demand-model.js';
import { hybrid } from '../model/demand/hybrid.js';
import { LogitModel } from '../model/demand/logit-model.js';
import { clampToFloor } from '../model/drift.js';
import { likeMarket } from './like-market.js';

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
    return likeMarket(source, state, (elasticities) => [...elasticities, ...elasticities]);
  },
};
