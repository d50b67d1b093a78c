import { z } from 'zod';
import type { Eventually } from '../../kernels/eventually.js';
import { beliefOf } from '../inference/belief/of-estimator.js';
import type { Estimator, EstimatorContext, EstimatorDefinition } from '../inference/estimator.js';
import { clampToFloor } from '../model/drift.js';
import type { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { nameSchema, oneOf, parseWith } from '../support/parse.js';
import { blaming, failureOf, faultOf, functionSchema } from './blame.js';
import { COMMON_OPTIONS } from './choice.js';

type OptionValue = number | string | boolean;

/**
 * A user's estimator. It needs no import, because its options are plain defaults.
 *
 * @example
 * const still: OwnEstimator = { create: ({ initialEstimate }) => ({ estimate: initialEstimate, update() {} }) };
 */
export interface OwnEstimator<
  Options extends Record<string, OptionValue> = Record<string, OptionValue>,
> extends Pick<EstimatorDefinition, 'hasEfficiency' | 'hybridOnly' | 'uncertainty'> {
  readonly options?: Options;
  /** True when `update` returns the predictive log-likelihood. Otherwise what it returns is ignored. */
  readonly hasLikelihood?: boolean;
  create(context: EstimatorContext, options: Options): Eventually<Estimator>;
}

/** The options of each of a user's estimators, by its name. */
export type OwnOptions = Record<string, Record<string, OptionValue>>;

export type OwnEstimatorsWith<Own extends OwnOptions> = {
  readonly [Name in keyof Own]: OwnEstimator<Own[Name]>;
};

/** A default of 0.1 stands for any number. */
type OptionTypes<Defaults> = {
  [Name in keyof Defaults]: Defaults[Name] extends number
    ? number
    : Defaults[Name] extends string
      ? string
      : boolean;
};

/**
 * Returns the estimator as it is, with the types of its options taken from their defaults.
 *
 * @example
 * const shrink = defineEstimator({
 *   options: { factor: 0.9 },
 *   create: ({ initialEstimate }, { factor }) => ({ estimate: initialEstimate.map((value) => factor * value), update() {} }),
 * });
 */
export const defineEstimator = <Defaults extends Record<string, OptionValue>>(
  estimator: Omit<OwnEstimator<OptionTypes<Defaults>>, 'options'> & { options?: Defaults },
): OwnEstimator<OptionTypes<Defaults>> => estimator as OwnEstimator<OptionTypes<Defaults>>;

const RESERVED = ['type', ...COMMON_OPTIONS];

const ownSchema = z.object({
  create: functionSchema('the estimator'),
  options: z
    .record(
      z.string(),
      z.union([z.number(), z.string(), z.boolean()], 'must be a number, a text or a boolean'),
    )
    .refine((options) => !RESERVED.some((name) => name in options), `cannot be named ${RESERVED.join(', ')}`)
    .optional(),
  hasEfficiency: z.boolean().optional(),
  hasLikelihood: z.boolean().optional(),
  hybridOnly: z.boolean().optional(),
  uncertainty: oneOf('uncertainty', ['variances', 'belief']).optional(),
});

const measuresSchema = z
  .record(nameSchema, z.number())
  .refine((measures) => Object.keys(measures).length <= LIMITS.ownMeasures);

function optionSchema(value: OptionValue): z.ZodType {
  if (typeof value === 'number') return z.number().default(value);
  return typeof value === 'string' ? z.string().default(value) : z.boolean().default(value);
}

/** Blames the user's code for what it throws, and stops an unusable estimate before it reaches a plan. */
function guard(name: string, own: OwnEstimator): EstimatorDefinition['create'] {
  const fault = (message: string): InputError => faultOf(name, message);
  async function attempt<T>(step: string, work: () => Eventually<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw failureOf(name, step, error);
    }
  }

  return async (context, options) => {
    const inner = await attempt('create', () => own.create(context, options as Record<string, OptionValue>));
    const close = async (): Promise<void> => attempt('close', () => inner?.close?.());
    try {
      return { ...guarded(inner, context), close };
    } catch (error) {
      await close();
      throw error;
    }
  };

  /** A mean over departures needs the same names at each of them. */
  function guardedMeasures(inner: Estimator): Estimator['measures'] {
    let names: string | undefined;
    return () => {
      const given = blaming(name, 'measures', () => inner.measures!())();
      const measures = measuresSchema.safeParse(given).data;
      if (!measures)
        throw fault(
          `measures must return an object of at most ${LIMITS.ownMeasures} finite numbers, by name`,
        );
      const now = Object.keys(measures).sort().join(', ');
      if (now !== (names ??= now))
        throw fault(`measures must keep their names, but went from ${names} to ${now}`);
      return measures;
    };
  }

  function guarded(inner: Estimator, context: EstimatorContext): Estimator {
    const promised = ['estimate', 'update', ...(own.uncertainty ? ['variances', own.uncertainty] : [])];
    const missing = promised.find((member) => !inner?.[member as keyof Estimator]);
    if (missing) throw fault(`create must return an object with "${missing}"`);

    const estimate = new Float64Array(context.model.size);
    function takeEstimate(step: string): void {
      const given = inner.estimate;
      if (given?.length !== estimate.length)
        throw fault(`after ${step}, estimate must hold ${estimate.length} numbers`);
      const wrong = given.findIndex((value) => !Number.isFinite(value));
      if (wrong >= 0) throw fault(`after ${step}, estimate[${wrong}] is ${given[wrong]}`);
      estimate.set(given);
      clampToFloor(estimate);
    }
    takeEstimate('create');
    const dense = beliefOf(inner);
    const predict = blaming(name, 'predict', () => inner.predict?.());
    return {
      estimate,
      belief: inner.belief,
      covariance: inner.covariance?.bind(inner) ?? (dense && ((row, column) => dense.at(row, column))),
      health: inner.health,
      measures: typeof inner.measures === 'function' ? guardedMeasures(inner) : undefined,
      variances: inner.variances && blaming(name, 'variances', inner.variances.bind(inner)),
      predict() {
        predict();
        takeEstimate('predict');
      },
      async update(observation) {
        const logLikelihood = await attempt('update', () => inner.update(observation));
        takeEstimate('update');
        if (!own.hasLikelihood) return undefined;
        if (Number.isFinite(logLikelihood)) return logLikelihood;
        throw fault(`with hasLikelihood, update must return a finite number, not ${String(logLikelihood)}`);
      },
      // Without these a saved state would hold nothing, and going on from it would start afresh in silence.
      async save() {
        if (!inner.save || !inner.restore) throw fault('needs save and restore for a saved state');
        return attempt('save', () => inner.save!());
      },
      async restore(saved) {
        await attempt('restore', () => inner.restore!(saved));
        takeEstimate('restore');
      },
    };
  }
}

/** Checks what a user gave as the estimator `name`, and makes a line of the table from it. */
export function adoptEstimator(name: string, own: OwnEstimator): EstimatorDefinition {
  const { options = {}, hasEfficiency, hybridOnly, uncertainty } = parseWith(ownSchema, own, name);
  return {
    options: Object.fromEntries(Object.entries(options).map(([key, value]) => [key, optionSchema(value)])),
    hasEfficiency,
    hybridOnly,
    uncertainty,
    create: guard(name, own),
  };
}
