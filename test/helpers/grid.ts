import jStat from 'jstat';
import { parseMarket } from '../../engine/model/market.js';
import { Random, randomKey } from '../../kernels/random.js';
import { observationOf } from './markets.js';

// Exact filtering and smoothing of a random walk seen through Poisson counts, sharing no code with the engine.

export interface Walk {
  mean: number;
  priorSd: number;
  driftSd: number;
}

/** One slice, whose cells have independent demand alone. */
export function walkMarket(walks: readonly Walk[]) {
  const block = (field: keyof Walk) => ({
    independent: [walks.map((walk) => walk[field])],
    volume: [0],
    elasticity: field === 'mean' ? [1, 1, 1] : [0, 0, 0],
  });
  return parseMarket({
    name: 'walk',
    capacity: 500,
    classes: walks.map((_, at) => ({ name: `C${at}`, fare: 200 - 50 * at })),
    sliceEdges: [10, 0],
    referenceFare: 100,
    demand: block('mean'),
    priorSd: block('priorSd'),
    driftSd: block('driftSd'),
  });
}

/** [departure][cell]: counts that the walks make. */
export function drawCounts(walks: readonly Walk[], departures: number, seed: number) {
  const random = new Random(randomKey('walk', seed));
  let rates = walks.map(({ mean, priorSd }) => Math.abs(mean + priorSd * random.normal()));
  return Array.from({ length: departures }, () => {
    const counts = rates.map((rate) => {
      let count = 0;
      for (let time = -Math.log(random.uniform()); time < rate; time -= Math.log(random.uniform())) count++;
      return count;
    });
    rates = rates.map((rate, cell) => Math.abs(rate + walks[cell].driftSd * random.normal()));
    return counts;
  });
}

export const observationsOf = (counts: number[][]) =>
  counts.map((row) => observationOf([row], [row.map(() => 1)]));

/** The forward-backward algorithm for one cell, on a grid of rates. */
export function onGrid({ mean, priorSd, driftSd }: Walk, counts: readonly number[], points = 300) {
  const top = Math.max(mean + 6 * priorSd, 1.5 * Math.max(...counts));
  const rates = Array.from({ length: points }, (_, at) => ((at + 0.5) * top) / points);
  const total = (values: number[]) => values.reduce((sum, value) => sum + value);
  const normalised = (values: number[], sum = total(values)) => values.map((value) => value / sum);
  const bell = (centre: number, sd: number) =>
    normalised(rates.map((rate) => Math.exp(-0.5 * ((rate - centre) / sd) ** 2)));
  const steps = rates.map((rate) => bell(rate, driftSd));
  const chances = counts.map((count) =>
    rates.map((rate) => Math.exp(count * Math.log(rate) - rate - jStat.gammaln(count + 1))),
  );

  let logLikelihood = 0;
  let predicted = bell(mean, priorSd);
  const filtered = chances.map((chance) => {
    const joint = predicted.map((value, at) => value * chance[at]);
    logLikelihood += Math.log(total(joint));
    const posterior = normalised(joint);
    predicted = rates.map((_, to) =>
      posterior.reduce((sum, value, from) => sum + value * steps[from][to], 0),
    );
    return posterior;
  });

  let later = rates.map(() => 1);
  const path = [...counts.keys()].reverse().map((departure) => {
    const posterior = normalised(filtered[departure].map((value, at) => value * later[at]));
    const seen = later.map((value, at) => value * chances[departure][at]);
    later = normalised(steps.map((step) => step.reduce((sum, value, to) => sum + value * seen[to], 0)));
    const estimate = total(posterior.map((value, at) => value * rates[at]));
    return {
      estimate,
      sd: Math.sqrt(total(posterior.map((value, at) => value * (rates[at] - estimate) ** 2))),
    };
  });
  return { logLikelihood, path: path.reverse() };
}
