import type { Departure } from '../../files/history/history.js';
import { SmoothedRates } from '../../inference/smoothed-rates.js';

const WINDOW = 25;

/** Writes its forecast of each cell of a departure, then learns from that departure. */
export type CellForecaster = (departure: Departure, forecast: Float64Array) => void | Promise<void>;

/**
 * Both baselines keep each cell's bookings and its time on sale, and forecast their ratio. That spares them the
 * worst of closures, and is the plain method where everything is open. A closed cell keeps its last figures.
 */
function byRatio(
  cells: number,
  learn: (cell: number, bookings: number, open: number) => number,
): CellForecaster {
  const rates = new Float64Array(cells);
  return ({ bookings, open }, forecast) => {
    for (let cell = 0; cell < cells; cell++) {
      forecast[cell] = rates[cell] * open[cell];
      if (open[cell] > 0) rates[cell] = learn(cell, bookings[cell], open[cell]);
    }
  };
}

function movingAverage(cells: number): CellForecaster {
  const windows = Array.from({ length: cells }, () => [] as [number, number][]);
  return byRatio(cells, (cell, bookings, open) => {
    const window = windows[cell];
    if (window.push([bookings, open]) > WINDOW) window.shift();
    const total = (part: number): number => window.reduce((sum, entry) => sum + entry[part], 0);
    return total(0) / total(1);
  });
}

function smoothing(cells: number): CellForecaster {
  const smoothed = new SmoothedRates(new Float64Array(cells), new Float64Array(cells));
  return byRatio(cells, (cell, bookings, open) => smoothed.add(cell, bookings, open));
}

/** What analysts use today. */
export const baselines: Record<string, (cells: number) => CellForecaster> = {
  'moving-average': movingAverage,
  smoothing,
};
