import { type EstimatorChoice, optionNames } from '../engine/parts/choice.js';
import type { Study } from './study-fields.js';
import { isWorldSetting, type SweepValue } from './sweep-settings.js';

/** `sweep` is null without a sweep, and for an estimator that does not have the swept option. */
export interface Variant<T> {
  sweep: SweepValue | null;
  of: T;
}

export function worldVariants(study: Study): Variant<Study>[] {
  const { sweep } = study;
  if (!sweep || !isWorldSetting(sweep.setting)) return [{ sweep: null, of: study }];
  return sweep.values.map((value) => ({
    sweep: value,
    of: { ...study, [sweep.setting]: sweep.setting === 'jump' ? { ...study.jump, factor: value } : value },
  }));
}

export function estimatorVariants({ estimators, sweep }: Study): Variant<EstimatorChoice>[] {
  return estimators.flatMap((choice): Variant<EstimatorChoice>[] =>
    sweep && !isWorldSetting(sweep.setting) && optionNames(choice).includes(sweep.setting)
      ? sweep.values.map((value) => ({ sweep: value, of: { ...choice, [sweep.setting]: value } }))
      : [{ sweep: null, of: choice }],
  );
}
