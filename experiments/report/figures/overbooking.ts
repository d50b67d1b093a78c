import { measuredMean, SEAT_MEASURES } from '../../statistics/measures.js';
import type { ArrangedRun } from '../run.js';
import { type Figure, figureOf } from './figure.js';
import { drawForest, type ForestPanel } from './forest.js';

export const SEAT_LABELS = { deniedBoardings: 'Denied boardings', emptySeats: 'Empty seats' };

export const overbookingFigure = ({ drawn }: ArrangedRun): Figure | null =>
  figureOf(
    'overbooking',
    'Passengers who find no seat, and seats that fly empty, in a departure, with 95% intervals. Overbooking trades the second for the first.',
    (description) =>
      drawForest(
        description,
        drawn,
        (['deniedBoardings', 'emptySeats'] as const).map((name): ForestPanel => ({
          label: `${SEAT_LABELS[name]} in a departure`,
          reference: 0,
          linear: true,
          filled: ({ sample }) => measuredMean(sample.cells, SEAT_MEASURES[name]),
        })),
      ),
  );
