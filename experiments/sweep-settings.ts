import { z } from 'zod';
import { AVAILABILITY_KINDS } from '../engine/control/availability.js';
import { jumpSchema } from '../engine/model/jump.js';
import { dissimilaritySchema } from '../engine/parts/choice.js';
import { LIMITS } from '../engine/support/limits.js';
import { nameSchema, oneOf } from '../engine/support/parse.js';

export const sweepValueSchema = z.union([z.number(), nameSchema, z.boolean()]);
export type SweepValue = z.infer<typeof sweepValueSchema>;

export const sweepSchema = z.strictObject({
  setting: nameSchema,
  values: z.array(sweepValueSchema).min(1).max(LIMITS.studyEntries),
});

/** The settings of a sweep that change the world. Any other is an estimator's option. */
export const worldSettings = {
  drift: z.number().min(0).max(100),
  jump: jumpSchema.shape.factor,
  availability: oneOf('availability', AVAILABILITY_KINDS),
  dissimilarity: dissimilaritySchema,
};

export const isWorldSetting = (setting: string): setting is keyof typeof worldSettings =>
  Object.hasOwn(worldSettings, setting);
