import { Random } from '../../../kernels/random.js';
import { clampToFloor } from '../../model/drift.js';
import type { PolicyDefinition } from './policy.js';

/** Thompson sampling: plans each departure for one draw from the belief. `exploration` scales the draw's spread. */
export const thompson: PolicyDefinition = {
  exploration: 1,
  secondsPerDeparture: ({ size, classes }, form) =>
    form === 'low-rank' ? 3.5e-9 * size * (500 + classes ** 2 / 6) : 2e-11 * size ** 3,
  create({ posterior, exploration, key }) {
    const { size, mean } = posterior;
    const random = new Random(key);
    const draws = new Float64Array(size);
    const state = new Float64Array(size);
    return {
      decide(departure) {
        random.seek(departure);
        for (let index = 0; index < size; index++) draws[index] = random.normal();
        posterior.root().multiply(draws, state.fill(0));
        for (let index = 0; index < size; index++) state[index] = mean[index] + exploration * state[index];
        return clampToFloor(state);
      },
    };
  },
};
