import { Random } from '../../../kernels/random.js';
import { clampToFloor } from '../../model/drift.js';
import type { PolicyDefinition } from './policy.js';

/** Thompson sampling: plans each departure for one draw from the belief. `exploration` scales the draw's spread. */
export const thompson: PolicyDefinition = {
  exploration: 1,
  secondsPerDeparture: ({ size }) => 2e-11 * size ** 3,
  create({ belief, exploration, key }) {
    const { size, stride, mean } = belief;
    const random = new Random(key);
    const draws = new Float64Array(size);
    const state = new Float64Array(size);
    return {
      decide(departure) {
        const root = belief.factor();
        random.seek(departure);
        for (let row = 0; row < size; row++) {
          let error = 0;
          draws[row] = random.normal();
          for (let column = 0; column <= row; column++) error += root[row * stride + column] * draws[column];
          state[row] = mean[row] + exploration * error;
        }
        return clampToFloor(state);
      },
    };
  },
};
