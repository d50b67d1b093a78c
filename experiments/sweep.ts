import { type EstimatorChoice, optionNames } from '../engine/parts/choice.js';
import type { Study } from './study-fields.js';
import { isWorldSetting, type Point, type Sweep, sweepsOf, type SweepValue } from './sweep-settings.js';

/** A study or an estimator with its swept settings at one combination of values. */
export interface Variant<T> {
  point: Point;
  of: T;
}

type Applies = (setting: string) => boolean;

const changes =
  (choice: EstimatorChoice): Applies =>
  (setting) =>
    !isWorldSetting(setting) && optionNames(choice).includes(setting);

/** All combinations of the settings that apply. The last setting changes fastest. */
function variantsOf<T>(
  base: T,
  sweeps: readonly Sweep[],
  applies: Applies,
  set: (of: T, setting: string, value: SweepValue) => T,
): Variant<T>[] {
  let variants: Variant<T>[] = [{ point: [], of: base }];
  for (const { setting, values } of sweeps) {
    variants = variants.flatMap(({ point, of }): Variant<T>[] =>
      applies(setting)
        ? values.map((value) => ({ point: [...point, value], of: set(of, setting, value) }))
        : [{ point: [...point, null], of }],
    );
  }
  return variants;
}

export const worldVariants = (study: Study): Variant<Study>[] =>
  variantsOf(study, sweepsOf(study), isWorldSetting, (of, setting, value) => ({
    ...of,
    [setting]: setting === 'jump' ? { ...of.jump, factor: value } : value,
  }));

export const estimatorVariants = (study: Study): Variant<EstimatorChoice>[] =>
  study.estimators.flatMap((choice) =>
    variantsOf(choice, sweepsOf(study), changes(choice), (of, setting, value) => ({
      ...of,
      [setting]: value,
    })),
  );

/** The lengths of those two lists, without making them: a study that is still unchecked may ask for billions. */
export function countVariants(study: Study): { worlds: number; estimators: number } {
  const count = (applies: Applies): number =>
    sweepsOf(study).reduce(
      (product, { setting, values }) => product * (applies(setting) ? values.length : 1),
      1,
    );
  return {
    worlds: count(isWorldSetting),
    estimators: study.estimators.reduce((total, choice) => total + count(changes(choice)), 0),
  };
}
