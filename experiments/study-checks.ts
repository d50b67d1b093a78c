import { covarianceOption, formIssue } from '../engine/inference/belief/form.js';
import { NEEDS_PRIOR } from '../engine/inference/bound/start.js';
import { hasSteadyState } from '../engine/inference/bound/steady-state.js';
import type { ModelDefinition } from '../engine/model/demand/demand-model.js';
import { describeDemand } from '../engine/model/demand/demand.js';
import { marketIssues } from '../engine/model/market-checks.js';
import { scaleMarket } from '../engine/model/market.js';
import { choiceIssues } from '../engine/parts/choice-checks.js';
import {
  assumedModel,
  type EstimatorChoice,
  estimatorSchemaOf,
  optionNames,
} from '../engine/parts/choice.js';
import { tooLarge } from '../engine/parts/create-estimator.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import type { FieldIssue } from '../engine/support/field-issue.js';
import { LIMITS } from '../engine/support/limits.js';
import { fieldName, issuesOf, unknownName } from '../engine/support/parse.js';
import { largestVolume, simulationCost } from './cost.js';
import { resolveMarket } from './markets.js';
import { countSimulations } from './plan.js';
import type { Study } from './study-fields.js';
import { isWorldSetting, worldSettings } from './sweep-settings.js';
import { estimatorVariants, worldVariants } from './sweep.js';

/** The market and the volume of a pooled row. */
export const POOLED = 'all';

function* repeats(names: readonly unknown[], path: string[], remedy: string): Generator<FieldIssue> {
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) < index)
      yield { path: [...path, index], message: `"${name}" stands twice; ${remedy}` };
  }
}

function* listIssues(study: Study): Generator<FieldIssue> {
  const { departures, burnIn, jump } = study;
  const markets = study.markets.map((market) => resolveMarket(market).name);
  const volumes = Object.keys(study.volumes);
  if (burnIn >= departures) {
    yield {
      path: ['burnIn'],
      message: `${burnIn} leaves none of the ${departures} departures to measure; it must be below departures`,
    };
  }
  if (jump?.departure && jump.departure > departures) {
    yield { path: ['jump', 'departure'], message: `lies after the last of the ${departures} departures` };
  }
  if (volumes.length === 0)
    yield { path: ['volumes'], message: 'needs at least one entry, such as {"medium": 1}' };
  for (const [field, names] of Object.entries({ markets, volumes })) {
    if (names.includes(POOLED))
      yield { path: [field], message: `"${POOLED}" names the pooled rows; choose another name` };
  }
  yield* repeats(markets, ['markets'], 'give each market its own name');
  yield* repeats(
    study.estimators.map(({ label }) => label),
    ['estimators'],
    'give each its own label',
  );
}

function* sweepIssues({ sweep, estimators }: Study, parts: Parts): Generator<FieldIssue> {
  if (!sweep) return;
  const { setting, values } = sweep;
  const schema = estimatorSchemaOf(parts);
  const known = [...new Set([...Object.keys(worldSettings), ...estimators.flatMap(optionNames)])];
  if (!known.includes(setting))
    return yield { path: ['sweep', 'setting'], message: unknownName('setting', setting, known) };
  yield* repeats(values, ['sweep', 'values'], 'list each value once');
  for (const [index, value] of values.entries()) {
    const [issue] = isWorldSetting(setting)
      ? issuesOf(worldSettings[setting], value)
      : estimators
          .filter((choice) => optionNames(choice).includes(setting))
          .flatMap((choice) => issuesOf(schema, { ...choice, [setting]: value }));
    if (issue) yield { path: ['sweep', 'values', index], message: issue.message };
  }
}

function* countIssues(study: Study): Generator<FieldIssue> {
  const count = countSimulations(study);
  if (count <= LIMITS.simulations) return;
  yield { path: ['replications'], message: `makes ${count} simulations; the limit is ${LIMITS.simulations}` };
}

const placeOf = ({ estimators }: Study, choice: EstimatorChoice): FieldIssue['path'] => [
  'estimators',
  estimators.findIndex(({ label }) => label === choice.label),
];

function* combinationIssues(study: Study, parts: Parts): Generator<FieldIssue> {
  for (const { of: choice } of estimatorVariants(study)) {
    for (const { path, message } of choiceIssues(choice, parts))
      return yield { path: [...placeOf(study, choice), ...path], message };
  }
}

function* scenarioIssues(study: Study, parts: Parts): Generator<FieldIssue> {
  const choices = estimatorVariants(study).map((variant) => variant.of);
  const truth = parts.models[study.trueModel ?? DEFAULT_MODEL];
  const models = new Set([truth, ...choices.map((choice) => assumedModel(choice, truth, parts))]);
  const fastestDrift = Math.max(...worldVariants(study).map((variant) => variant.of.drift ?? 1));
  const volume = largestVolume(study.volumes);
  for (const [index, entry] of study.markets.entries()) {
    const market = scaleMarket(resolveMarket(entry), volume, fastestDrift);
    for (const { path, message } of marketIssues(market)) {
      yield {
        path: ['markets', index],
        message: `at volume ${volume} and drift ${fastestDrift}, ${fieldName(path)} ${message}`,
      };
    }
    const slices = market.sliceEdges.length - 1;
    if (study.jump?.slices && study.jump.slices[1] > slices)
      yield {
        path: ['jump', 'slices'],
        message: `lie past the ${slices} slices of the market ${market.name}`,
      };
    for (const model of models) {
      const message = formIssue(study.covariance, model.create(market));
      if (message) return yield { path: ['covariance'], message };
    }
    for (const choice of choices) {
      const asked = parts.estimators[choice.type].options.covariance === covarianceOption;
      const model = assumedModel(choice, truth, parts);
      const message = asked && formIssue(covarianceOption.parse(choice.covariance), model.create(market));
      if (message) return yield { path: [...placeOf(study, choice), 'covariance'], message };
    }
    const lacksStart = (model: ModelDefinition): boolean =>
      (typeof entry !== 'string' || model !== parts.models[DEFAULT_MODEL]) &&
      !hasSteadyState(describeDemand(market, model));
    if (!market.priorSd && [...models].some(lacksStart))
      yield { path: ['markets', index, 'priorSd'], message: NEEDS_PRIOR };
    for (const choice of choices) {
      const { bytes } = simulationCost(study, resolveMarket(entry), choice, parts);
      if (bytes <= LIMITS.simulationBytes) continue;
      return yield { path: placeOf(study, choice), message: tooLarge(choice.label, bytes) };
    }
  }
}

/** Each check relies on those before it. */
function firstIssues(checks: readonly (typeof sweepIssues)[], study: Study, parts: Parts): FieldIssue[] {
  for (const check of checks) {
    const issues = [...check(study, parts)];
    if (issues.length > 0) return issues;
  }
  return [];
}

const PLAN_CHECKS = [listIssues, sweepIssues, countIssues];

/** What keeps a study whose fields are each valid from unfolding into a plan. */
export const planIssues = (study: Study, parts: Parts): FieldIssue[] =>
  firstIssues(PLAN_CHECKS, study, parts);

/** That, and what would keep the plan from running. */
export const studyIssues = (study: Study, parts: Parts): FieldIssue[] =>
  firstIssues([...PLAN_CHECKS, combinationIssues, scenarioIssues], study, parts);
