import type { DriftStep } from '../../../kernels/drift-step.js';
import { exp } from '../../../kernels/portable-math.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { type Hypothesis, logOddsOf } from './hypotheses.js';

/** The filter learns again from the departures that a jump's size was estimated on. A variance this many times as large keeps them from counting twice. */
const WIDENING = 4;

/**
 * A jump as the filter takes it, as [slice][3]: the mean of the logarithm of the slice's factor, the standard
 * deviation that it shares with all slices, and its own, which comes from not knowing whether the jump touched that slice.
 */
export type Correction = Float64Array;

export const correctionLength = ({ slices }: DemandModel): number => 3 * slices;

/** The moments of the mixture of the hypotheses. */
export function correctionOf(hypotheses: readonly Hypothesis[], model: DemandModel): Correction {
  const total = logOddsOf(hypotheses);
  const correction = new Float64Array(correctionLength(model));
  for (const { first, last, logOdds, size, variance } of hypotheses) {
    const weight = exp(logOdds - total);
    for (let at = 3 * first; at <= 3 * last; at += 3) {
      correction[at] += weight * size;
      correction[at + 1] += weight * Math.sqrt(WIDENING * variance);
      correction[at + 2] += weight * size * size;
    }
  }
  for (let at = 0; at < correction.length; at += 3)
    correction[at + 2] = Math.sqrt(Math.max(0, correction[at + 2] - correction[at] * correction[at]));
  return correction;
}

/** A belief that a jump can be applied to. */
export interface Correctable {
  readonly mean: Float64Array;
  scale(factors: Float64Array): void;
  addDrift(step: DriftStep): void;
}

/** Scales the demands and volumes, and adds variance along them: for all slices at once, and for each alone. */
export function applyCorrection(belief: Correctable, model: DemandModel, correction: Correction): void {
  const { size, levelSize, slices, sliceOf } = model;
  const levels = Array.from({ length: levelSize }, (_, index) => index);
  // A parameter that counts customers in all slices takes the factor of the middle slice.
  const sliceAt = (index: number): number => (sliceOf[index] < 0 ? slices >> 1 : sliceOf[index]);
  const byLevel = (value: (index: number, at: number) => number, rest = 0): Float64Array =>
    Float64Array.from({ length: size }, (_, index) =>
      index < levelSize ? value(index, 3 * sliceAt(index)) : rest,
    );
  belief.scale(byLevel((_, at) => exp(correction[at]), 1));
  const shared = byLevel((index, at) => belief.mean[index] * correction[at + 1]);
  const own = byLevel((index, at) => belief.mean[index] * correction[at + 2]);
  const bySlice = Array.from({ length: slices }, (): number[] => []);
  for (const index of levels) bySlice[sliceAt(index)].push(index);
  belief.addDrift({
    sd: new Float64Array(size),
    factors: [shared, ...bySlice.map(() => own)],
    members: [levels, ...bySlice],
  });
}
