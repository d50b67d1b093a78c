import { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import type { DemandModel } from './demand/demand-model.js';
import { clampToFloor } from './drift.js';

const slice = z.int().min(1).max(LIMITS.slices);

/** A sudden change of true demand, of which no estimator is told. */
export const jumpSchema = z.strictObject({
  /** There are this many times as many customers. */
  factor: z.number().positive().max(10),
  /** The first departure that it touches, counted from 1. */
  departure: z.int().min(1).optional(),
  /** The first and the last slice that it touches, counted from 1. Without them, all. */
  slices: z
    .array(slice)
    .length(2, 'must hold the first and the last slice, counted from 1')
    .refine(([first, last]) => !(first > last), 'must name the earlier slice first')
    .optional(),
  /** The departures until demand is back at its level. Without it, the change is for good. */
  lasts: z.int().min(1).max(LIMITS.departures).optional(),
});

export type Jump = z.output<typeof jumpSchema> & { departure: number };

/** Changes the true state where the jump begins or ends with this departure, which is counted from 0. */
export function applyJump(state: Float64Array, model: DemandModel, jump: Jump, departure: number): void {
  const since = departure + 1 - jump.departure;
  if (since !== 0 && since !== jump.lasts) return;
  const factor = since === 0 ? jump.factor : 1 / jump.factor;
  const [first, last] = jump.slices ?? [1, model.slices];
  for (let index = 0; index < model.levelSize; index++) {
    const place = model.sliceOf[index] + 1;
    // A level that all slices share belongs to a jump of all of them.
    if (!jump.slices || (place >= first && place <= last)) state[index] *= factor;
  }
  clampToFloor(state);
}
