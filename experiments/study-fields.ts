import { z } from 'zod';
import { AVAILABILITY_KINDS } from '../engine/control/availability.js';
import { covarianceSchema } from '../engine/inference/belief/form.js';
import type { CompetitionInput } from '../engine/model/competition/fields.js';
import { jumpSchema } from '../engine/model/jump.js';
import type { Market } from '../engine/model/market-fields.js';
import { type EstimatorChoice, estimatorSchemaOf, partName } from '../engine/parts/choice.js';
import type { Parts } from '../engine/parts/parts.js';
import { withSystemNames } from '../engine/parts/systems.js';
import { builtInParts } from '../engine/parts/table.js';
import { LIMITS } from '../engine/support/limits.js';
import { nameSchema, oneOf } from '../engine/support/parse.js';
import { competitionEntrySchema } from './competition/competitions.js';
import { BUILT_IN_NETWORKS, marketEntrySchema, type NetworkInput, networkSchema } from './networks.js';
import { sweepSchema, worldSettings } from './sweep-settings.js';

/** A study's fields, each valid on its own. */
export const studyFieldsOf = (parts: Parts) =>
  z.strictObject({
    name: nameSchema.default('study'),
    markets: z.array(marketEntrySchema).max(LIMITS.studyEntries).default([]),
    /** In place of `markets`. */
    networks: z
      .array(z.union([oneOf('network', BUILT_IN_NETWORKS), networkSchema]))
      .max(LIMITS.studyEntries)
      .optional(),
    /** Likewise. */
    competitions: z.array(competitionEntrySchema).max(LIMITS.studyEntries).optional(),
    volumes: z.record(nameSchema, z.number().positive().max(1000)).default({ medium: 1 }),
    estimators: z
      .array(estimatorSchemaOf(withSystemNames(parts)))
      .min(1)
      .max(LIMITS.studyEntries),
    /** In a competition: what the other airlines run. Without it, each estimator meets itself. A list is swept. */
    rivals: z
      .union([
        worldSettings.rivals,
        estimatorSchemaOf(withSystemNames(parts)),
        z.array(worldSettings.rivals).min(1).max(LIMITS.studyEntries),
      ])
      .optional(),
    /** In a competition: the departures from which the airlines learn before the first. */
    warmUp: z.int().min(1).max(LIMITS.warmUp).optional(),
    replications: z.int().min(1).max(LIMITS.simulations).default(10),
    departures: z.int().min(1).max(LIMITS.departures).default(100),
    burnIn: z.int().min(0).default(50),
    availability: oneOf('availability', AVAILABILITY_KINDS).default('interpolated'),
    seed: z.int().default(1),
    /** Seats, in place of each market's own. */
    capacity: worldSettings.capacity.optional(),
    /** Demand drifts this many times as fast as its market says, and the estimators know. */
    drift: worldSettings.drift.optional(),
    /** Without a `departure`, the jump comes with the first one after the burn-in. */
    jump: jumpSchema.optional(),
    /** Whether a fitted market's truth is drawn for each replication, which is the default, or is the fit itself. */
    truth: oneOf('truth', ['drawn', 'fixed']).optional(),
    /** The demand model that customers follow. */
    trueModel: partName('model', Object.keys(parts.models)).optional(),
    /** Of the markets that an estimator's `pool` takes in, or of those of a network that are made from one market. */
    dissimilarity: worldSettings.dissimilarity.optional(),
    /** How the UKF and the bound keep theirs. */
    covariance: covarianceSchema.default('auto'),
    sweep: sweepSchema.optional(),
  });

export const studyFields = studyFieldsOf(builtInParts);

/**
 * A study with every default filled in. Its markets and networks are built-in names or objects, never files.
 *
 * @example
 * const { replications, seed }: Study = (await runStudy('quick')).summary.study;
 */
export type Study = z.output<typeof studyFields> & {
  /** The file of each module, by the name that the study gives it. Without a `table` it is an estimator. Only the command line writes this. */
  modules?: Record<string, { path: string; sha256: string; table?: 'controls' | 'policies' | 'models' }>;
};

/** An estimator's name, or its `type` with options. A user's own estimator has a name and options of its own. */
type EstimatorInput = string | (Partial<EstimatorChoice> & { type: string });

/**
 * A study as it is written: defaults may be left out, and markets and estimators may be given by name.
 *
 * @example
 * const study: StudyInput = { markets: ['domestic'], estimators: ['ukf', { type: 'mle', window: 10 }] };
 */
export interface StudyInput extends Partial<
  Omit<z.output<typeof studyFields>, 'markets' | 'networks' | 'competitions' | 'estimators' | 'rivals'>
> {
  markets?: readonly (string | Market)[];
  networks?: readonly (string | NetworkInput)[];
  competitions?: readonly (string | CompetitionInput)[];
  estimators: readonly EstimatorInput[];
  rivals?: EstimatorInput | readonly string[];
}
