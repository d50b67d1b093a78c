import { covarianceOption, formIssue } from '../engine/inference/belief/form.js';
import { NEEDS_PRIOR } from '../engine/inference/bound/start.js';
import { hasSteadyState } from '../engine/inference/bound/steady-state.js';
import type { ModelDefinition } from '../engine/model/demand/demand-model.js';
import { describeDemand } from '../engine/model/demand/demand.js';
import { marketIssues } from '../engine/model/market-checks.js';
import type { Market } from '../engine/model/market-fields.js';
import { scaleMarket } from '../engine/model/market.js';
import { assumedModel, type EstimatorChoice } from '../engine/parts/choice.js';
import { tooLarge } from '../engine/parts/create-estimator.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import type { FieldIssue } from '../engine/support/field-issue.js';
import { LIMITS } from '../engine/support/limits.js';
import { fieldName } from '../engine/support/parse.js';
import { largestVolume } from './cost.js';
import { resolveMarket } from './markets.js';
import { networkFile } from './networks.js';
import { subjectCost } from './plan.js';
import type { Study } from './study-fields.js';
import { subjectsOf } from './subjects.js';
import { estimatorVariants, worldVariants } from './sweep.js';

export const placeOf = ({ estimators }: Study, choice: EstimatorChoice): FieldIssue['path'] => [
  'estimators',
  estimators.findIndex(({ label }) => label === choice.label),
];

interface Entry {
  market: string | Market;
  volume?: number;
  path: FieldIssue['path'];
}

/** Each market of a study. One that a network names many times is listed once, at its largest volume. */
function entriesOf({ markets, networks = [] }: Study): Entry[] {
  const ofNetworks = networks.flatMap((network, place) => {
    const largest = new Map<Entry['market'], Required<Entry>>();
    for (const [index, { market, volume = 1 }] of networkFile(network).markets.entries()) {
      if (volume > (largest.get(market)?.volume ?? 0))
        largest.set(market, { market, volume, path: ['networks', place, 'markets', index, 'market'] });
    }
    return [...largest.values()];
  });
  return [...markets.map((market, index) => ({ market, path: ['markets', index] })), ...ofNetworks];
}

function* entryIssues(
  entry: Entry,
  study: Study,
  choices: readonly EstimatorChoice[],
  parts: Parts,
): Generator<FieldIssue> {
  const truth = parts.models[study.trueModel ?? DEFAULT_MODEL];
  const models = new Set([truth, ...choices.map((choice) => assumedModel(choice, truth, parts))]);
  const fastestDrift = Math.max(...worldVariants(study).map((variant) => variant.of.drift ?? 1));
  const volume = largestVolume(study.volumes) * (entry.volume ?? 1);
  const market = scaleMarket(resolveMarket(entry.market), volume, fastestDrift);
  for (const { path, message } of marketIssues(market))
    yield {
      path: entry.path,
      message: `at volume ${volume} and drift ${fastestDrift}, ${fieldName(path)} ${message}`,
    };
  const slices = market.sliceEdges.length - 1;
  if (study.jump?.slices && study.jump.slices[1] > slices)
    yield { path: ['jump', 'slices'], message: `lie past the ${slices} slices of the market ${market.name}` };

  const created = new Map([...models].map((model) => [model, model.create(market)]));
  for (const model of created.values()) {
    const message = formIssue(study.covariance, model);
    if (message) return yield { path: ['covariance'], message };
  }
  for (const choice of choices) {
    if (parts.estimators[choice.type].options.covariance !== covarianceOption) continue;
    const message = formIssue(
      covarianceOption.parse(choice.covariance),
      created.get(assumedModel(choice, truth, parts))!,
    );
    if (message) return yield { path: [...placeOf(study, choice), 'covariance'], message };
  }
  const lacksStart = (model: ModelDefinition): boolean =>
    (typeof entry.market !== 'string' || model !== parts.models[DEFAULT_MODEL]) &&
    !hasSteadyState(describeDemand(market, model));
  if (!market.priorSd && [...models].some(lacksStart))
    yield { path: [...entry.path, 'priorSd'], message: NEEDS_PRIOR };
}

/** What keeps a study's markets from being simulated with its estimators. */
export function* scenarioIssues(study: Study, parts: Parts): Generator<FieldIssue> {
  const choices = estimatorVariants(study).map((variant) => variant.of);
  for (const entry of entriesOf(study)) yield* entryIssues(entry, study, choices, parts);
  const capacity = Math.max(...worldVariants(study).map((variant) => variant.of.capacity ?? 0));
  for (const subject of subjectsOf({ ...study, capacity })) {
    for (const choice of choices) {
      const { bytes } = subjectCost(study, subject, choice, parts);
      if (bytes > LIMITS.simulationBytes)
        return yield { path: placeOf(study, choice), message: tooLarge(choice.label, bytes) };
    }
  }
}
