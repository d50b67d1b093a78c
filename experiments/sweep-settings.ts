import { z } from 'zod';
import { AVAILABILITY_KINDS } from '../engine/control/availability.js';
import { jumpSchema } from '../engine/model/jump.js';
import { marketFields } from '../engine/model/market-fields.js';
import { dissimilaritySchema } from '../engine/parts/choice.js';
import { LIMITS } from '../engine/support/limits.js';
import { nameSchema, oneOf } from '../engine/support/parse.js';

export const sweepValueSchema = z.union([z.number(), nameSchema, z.boolean()]);
export type SweepValue = z.infer<typeof sweepValueSchema>;

const oneSweep = z.strictObject({
  setting: nameSchema,
  values: z.array(sweepValueSchema).min(1).max(LIMITS.studyEntries),
});
export type Sweep = z.infer<typeof oneSweep>;

/** A list stands for all combinations of its values. */
export const sweepSchema = z.union([oneSweep, z.array(oneSweep).min(1).max(LIMITS.sweptSettings)]);

export const sweepsOf = ({ sweep }: { sweep?: Sweep | Sweep[] }): Sweep[] => [sweep ?? []].flat();

/** The value of each swept setting, in the study's order. Null where an estimator does not have that option. */
export type Point = readonly (SweepValue | null)[];

/** How a row or a result says where in the sweep it lies. */
export interface Swept {
  /** Only in a study with a sweep: the value of its first setting. Null for an estimator that does not have that option. */
  sweep?: SweepValue | null;
  /** Only where the study's `sweep` is a list: the value of each setting, likewise. */
  swept?: Record<string, SweepValue | null>;
}

export const pointOf = ({ sweep = null, swept }: Swept): Point => (swept ? Object.values(swept) : [sweep]);

export function sweptAt(study: { sweep?: Sweep | Sweep[] }, point: Point): Swept {
  if (!study.sweep) return {};
  if (!Array.isArray(study.sweep)) return { sweep: point[0] };
  return {
    sweep: point[0],
    swept: Object.fromEntries(study.sweep.map(({ setting }, at) => [setting, point[at]])),
  };
}

/** The settings of a sweep that change the world. Any other is an estimator's option. */
export const worldSettings = {
  drift: z.number().min(0).max(100),
  jump: jumpSchema.shape.factor,
  availability: oneOf('availability', AVAILABILITY_KINDS),
  dissimilarity: dissimilaritySchema,
  capacity: marketFields.shape.capacity,
  rivals: nameSchema,
};

export const isWorldSetting = (setting: string): setting is keyof typeof worldSettings =>
  Object.hasOwn(worldSettings, setting);
