import { test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { differentiate, openCells, rates } from '../../../test/helpers/dense.js';
import { estimatorFor } from '../../../test/helpers/estimators.js';
import { small, smallDeparture } from '../../../test/helpers/markets.js';

test.each([0.25, 0.01])(
  'each parameter takes a tenth of its own least-squares step, within %s of its value',
  async (limit) => {
    const estimator = await estimatorFor({ type: 'se', limit }, small);
    const state = [...estimator.estimate];
    const residuals = rates(small, state, smallDeparture).map(
      (rate, row) => smallDeparture.bookings[openCells(smallDeparture)[row]] - rate,
    );
    const jacobian = differentiate((at) => rates(small, at, smallDeparture), state);
    const expected = state.map((value, index) => {
      const column = jacobian.getColumnVector(index);
      const step =
        column.norm() > 0
          ? (0.1 * column.to1DArray().reduce((sum, slope, row) => sum + slope * residuals[row], 0)) /
            column.dot(column)
          : 0;
      return value + Math.sign(step) * Math.min(Math.abs(step), limit * value);
    });
    await estimator.update(smallDeparture);
    expectClose(estimator.estimate, expected, 1e-7);
  },
);
