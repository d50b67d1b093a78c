import { z } from 'zod';
import { ChoiceModel, type Choose } from '../model/demand/choice-model.js';
import { createOffers, type ModelDefinition } from '../model/demand/demand-model.js';
import { hybrid } from '../model/demand/hybrid.js';
import { clampToFloor } from '../model/drift.js';
import type { Market } from '../model/market-fields.js';
import { LIMITS } from '../support/limits.js';
import { nameSchema, parseWith } from '../support/parse.js';
import { sum } from '../support/sum.js';
import { blaming, faultOf, functionSchema } from './blame.js';
import { likeMarket } from './like-market.js';

/**
 * A user's demand model, given by how one customer chooses. It needs no import.
 *
 * @example
 * const cheapest: OwnChoiceModel = {
 *   tastes: { keenness: 1 },
 *   choose: ({ prices }, { keenness }) => prices.map((price, at) => (at === prices.length - 1 ? keenness / (keenness + price) : 0)),
 * };
 */
export interface OwnChoiceModel {
  /** The parameters of the choice, each above 0, with their values at the first departure. */
  readonly tastes: Readonly<Record<string, number>>;
  /** The chance of buying each class on sale. `prices` are their fares over the reference fare, dearest first. */
  choose(
    offer: { prices: readonly number[]; daysBefore: number; market: Market },
    tastes: Readonly<Record<string, number>>,
  ): ArrayLike<number>;
}

const choiceSchema = z.object({
  tastes: z
    .record(nameSchema, z.number().positive())
    .refine((tastes) => Object.keys(tastes).length <= LIMITS.tastes, `must be at most ${LIMITS.tastes}`)
    .refine((tastes) => !('arrivals' in tastes), 'cannot be named arrivals'),
  choose: functionSchema('the chance of buying each class on sale'),
});

const wholeSchema = z.object({
  create: functionSchema('the model; or give tastes and choose'),
  read: functionSchema('its state, drift and priorSd'),
});

/** Rounding may carry chances that add up to 1 past it. */
const MOST_CHANCE = 1 + 1e-9;

function guardedChoice(name: string, own: OwnChoiceModel, market: Market): Choose {
  const names = Object.keys(own.tastes);
  const { classes, referenceFare, sliceEdges } = market;
  const onSale = classes.map((_, cheapest) =>
    Object.freeze(classes.slice(0, cheapest + 1).map(({ fare }) => fare / referenceFare)),
  );
  const choose = blaming(name, 'choose', own.choose.bind(own));
  return (values, slice, cheapest) => {
    const tastes: Record<string, number> = {};
    for (let at = 0; at < names.length; at++) tastes[names[at]] = values[at];
    const daysBefore = (sliceEdges[slice] + sliceEdges[slice + 1]) / 2;
    const chances = choose({ prices: onSale[cheapest], daysBefore, market }, tastes);
    let total = chances?.length === cheapest + 1 ? 0 : NaN;
    for (let at = 0; at <= cheapest && total >= 0; at++) total += chances[at] >= 0 ? chances[at] : NaN;
    if (total <= MOST_CHANCE) return chances;
    throw faultOf(
      name,
      `choose must return a chance for each price, adding up to 1 at most. For the prices ${onSale[cheapest].join(', ')} and ${JSON.stringify(tastes)} it gave ${String(chances)}`,
    );
  };
}

/** Each slice gets the arrivals under which all nested offers together sell as much as the market's own demand would. */
function fromChoice(name: string, own: OwnChoiceModel): ModelDefinition {
  const tastes = Object.values(own.tastes);
  const create = (market: Market): ChoiceModel =>
    new ChoiceModel(market, Object.keys(own.tastes), guardedChoice(name, own, market));
  return {
    create,
    read(market) {
      const source = { model: hybrid.create(market), ...hybrid.read(market) };
      const model = create(market);
      const state = new Float64Array(model.size).fill(1);
      state.set(tastes, model.slices);
      const [wanted, perArrival] = [createOffers(model), createOffers(model)];
      source.model.offers(source.state, wanted);
      model.offers(state, perArrival);
      for (let slice = 0; slice < model.slices; slice++) {
        const [above, below] = [wanted, perArrival].map(({ demand }) =>
          sum([...demand.subarray(slice * model.classes, (slice + 1) * model.classes)]),
        );
        state[slice] = above / below;
      }
      if (!(sum([...state.subarray(0, model.slices)]) <= LIMITS.customers))
        throw faultOf(
          name,
          `so few customers buy that the market ${market.name} would need more than ${LIMITS.customers} a departure`,
        );
      return likeMarket(source, clampToFloor(state), (elasticities) =>
        tastes.map(() => sum([...elasticities])),
      );
    },
  };
}

/** Checks what a user gave as the model `name`: a rule of choice, or a whole definition. */
export function adoptModel(name: string, own: OwnChoiceModel | ModelDefinition): ModelDefinition {
  if ('choose' in own || 'tastes' in own) {
    parseWith(choiceSchema, own, name);
    return fromChoice(name, own as OwnChoiceModel);
  }
  parseWith(wholeSchema, own, name);
  return {
    create: blaming(name, 'create', own.create.bind(own)),
    read: blaming(name, 'read', own.read.bind(own)),
  };
}
