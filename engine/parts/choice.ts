import { z } from 'zod';
import { NETWORK_CONTROLS } from '../control/network/names.js';
import { CLUSTER_KINDS } from '../inference/cluster-kinds.js';
import type { ModelDefinition } from '../model/demand/demand-model.js';
import { LIMITS } from '../support/limits.js';
import { nameSchema, oneOf, unknownName } from '../support/parse.js';
import { DEFAULT_MODEL, type Parts } from './parts.js';
import { SYSTEM_NAMES } from './systems.js';

/** By this share of their value, the parameters of similar markets scatter. */
export const dissimilaritySchema = z.number().min(0).max(0.5);

/** Whether the name of a part is the path of a user's module. */
export const namesModule = (name: string): boolean => /[/\\]|\.[cm]?[jt]s$/i.test(name);

const unknownPart = (kind: string, name: string, known: readonly string[]): string =>
  namesModule(name)
    ? 'names a local module, which only the command line loads'
    : unknownName(kind, name, known);

export const partName = (kind: string, known: readonly string[]) =>
  z.enum(known, { error: ({ input }) => unknownPart(kind, String(input), known) });

/** What any estimator takes beside its own options. */
const commonOptions = ({ controls, policies, models }: Omit<Parts, 'estimators'>) => ({
  label: nameSchema.optional(),
  /** It believes that demand drifts this many times as fast as it does. */
  assumedDrift: z.number().min(0).max(100).optional(),
  /** The demand model that it believes in. */
  model: partName('model', Object.keys(models)).optional(),
  control: partName('control', [...Object.keys(controls), ...NETWORK_CONTROLS]).optional(),
  /** On a network: how often its control is solved again during the sales. */
  resolves: z.int().min(0).max(LIMITS.resolves).optional(),
  /** On a network: the markets whose estimates it merges. */
  cluster: oneOf('cluster', CLUSTER_KINDS).optional(),
  /** Without one it is greedy. */
  policy: partName('policy', Object.keys(policies)).optional(),
  exploration: z.number().min(0).max(1e6).optional(),
  /** It pools its estimates over this many similar markets, its own among them. */
  pool: z.int().min(1).max(LIMITS.pooledMarkets).optional(),
  assumedDissimilarity: dissimilaritySchema.optional(),
  /** With cancellations: by the known rates (the default), by learnt ones, not at all, or by this share of the seats. */
  overbooking: z
    .union([oneOf('overbooking', ['known', 'learnt', 'none']), z.number().min(0).max(3)])
    .optional(),
});

type CommonOptions = z.output<z.ZodObject<ReturnType<typeof commonOptions>>>;

export const COMMON_OPTIONS = Object.keys(commonOptions({ controls: {}, policies: {}, models: {} }));

/** The loop acts on these, not the estimator. */
export const LOOP_OPTIONS = COMMON_OPTIONS.filter((name) => name !== 'label' && name !== 'assumedDrift');

/** Options that mean nothing without another. */
export const PREREQUISITES: Readonly<Record<string, string>> = {
  exploration: 'policy',
  assumedDissimilarity: 'pool',
};

/** An estimator with all of its options filled in. */
export interface EstimatorChoice extends CommonOptions {
  type: string;
  label: string;
  [option: string]: unknown;
}

/** The options that a sweep can vary in this estimator. */
export const optionNames = (choice: EstimatorChoice): string[] =>
  [
    ...new Set([...(SYSTEM_NAMES.includes(choice.type) ? [] : COMMON_OPTIONS), ...Object.keys(choice)]),
  ].filter((name) => name !== 'type' && name !== 'label' && (PREREQUISITES[name] ?? 'type') in choice);

/** An estimator believes in the true model where it can, unless it names another. */
export function assumedModel(choice: EstimatorChoice, truth: ModelDefinition, parts: Parts): ModelDefinition {
  const name = choice.model ?? (parts.estimators[choice.type]?.hybridOnly ? DEFAULT_MODEL : '');
  return parts.models[name] ?? truth;
}

/** A module's label, unless it is given one: its file's name. */
export const moduleLabel = (type: string): string =>
  type.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '');

function unknownEstimator(type: unknown, known: readonly string[]): string {
  if (type === undefined) return `is missing; give the path of a module, or one of ${known.join(', ')}`;
  return unknownPart('estimator', String(type), known);
}

/** A name such as "ukf", or an object with a `type` and options. */
export function estimatorSchemaOf(parts: Parts) {
  const types = Object.keys(parts.estimators);
  const [first, ...others] = Object.entries(parts.estimators).map(([type, { options }]) =>
    z.strictObject({ type: z.literal(type), ...commonOptions(parts), ...options }),
  );
  const byName = z.enum(types, { error: ({ input }) => unknownEstimator(input, types) });
  const withOptions = z.discriminatedUnion('type', [first, ...others], {
    error: ({ code, input }) =>
      code === 'invalid_union' ? unknownEstimator((input as { type?: unknown }).type, types) : undefined,
  });
  return z.union([byName, withOptions]).transform((given): EstimatorChoice => {
    const {
      type,
      label = type,
      ...options
    } = typeof given === 'string' ? withOptions.parse({ type: given }) : given;
    return { type, label, ...options };
  });
}
