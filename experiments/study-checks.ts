import { choiceIssues } from '../engine/parts/choice-checks.js';
import { estimatorSchemaOf, optionNames } from '../engine/parts/choice.js';
import { settingIssues } from '../engine/parts/network-checks.js';
import type { Parts } from '../engine/parts/parts.js';
import { withSystemNames } from '../engine/parts/systems.js';
import type { FieldIssue } from '../engine/support/field-issue.js';
import { LIMITS } from '../engine/support/limits.js';
import { issuesOf, unknownName } from '../engine/support/parse.js';
import { competitionStudyIssues, withoutCompetitionIssues } from './competition/checks.js';
import { countSimulations } from './plan.js';
import type { Study } from './study-fields.js';
import { placeOf, scenarioIssues } from './study-scenarios.js';
import { subjectField, subjectsOf } from './subjects.js';
import { isWorldSetting, type Sweep, sweepsOf, worldSettings } from './sweep-settings.js';
import { estimatorVariants } from './sweep.js';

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
  const field = subjectField(study);
  const markets = subjectsOf(study).map(({ name }) => name);
  const volumes = Object.keys(study.volumes);
  if (markets.length === 0)
    yield {
      path: [field],
      message: 'is missing or empty; a study needs markets, or networks or competitions in their place',
    };
  if (field !== 'markets' && study.markets.length > 0)
    return yield { path: [field], message: 'stand in place of markets; give one of the two' };
  if (study.networks && study.competitions)
    return yield { path: [field], message: 'stand in place of networks; give one of the two' };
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
  for (const [list, names] of Object.entries({ [field]: markets, volumes })) {
    if (names.includes(POOLED))
      yield { path: [list], message: `"${POOLED}" names the pooled rows; choose another name` };
  }
  yield* repeats(markets, [field], `give each ${field.slice(0, -1)} its own name`);
  yield* repeats(
    study.estimators.map(({ label }) => label),
    ['estimators'],
    'give each its own label',
  );
}

function* settingValueIssues(
  { setting, values }: Sweep,
  { estimators }: Study,
  parts: Parts,
): Generator<FieldIssue> {
  const schema = estimatorSchemaOf(withSystemNames(parts));
  const known = [...new Set([...Object.keys(worldSettings), ...estimators.flatMap(optionNames)])];
  if (!known.includes(setting))
    return yield { path: ['setting'], message: unknownName('setting', setting, known) };
  yield* repeats(values, ['values'], 'list each value once');
  for (const [index, value] of values.entries()) {
    const [issue] = isWorldSetting(setting)
      ? issuesOf(worldSettings[setting], value)
      : estimators
          .filter((choice) => optionNames(choice).includes(setting))
          .flatMap((choice) => issuesOf(schema, { ...choice, [setting]: value }));
    if (issue) yield { path: ['values', index], message: issue.message };
  }
}

function* sweepIssues(study: Study, parts: Parts): Generator<FieldIssue> {
  const sweeps = sweepsOf(study);
  const settings = sweeps.map(({ setting }) => setting);
  yield* repeats(settings, ['sweep'], 'give all its values in one list');
  for (const [index, sweep] of sweeps.entries()) {
    const place = Array.isArray(study.sweep) ? ['sweep', index] : ['sweep'];
    for (const { path, message } of settingValueIssues(sweep, study, parts))
      yield { path: [...place, ...path], message };
  }
  const points = sweeps.reduce((product, { values }) => product * values.length, 1);
  if (points > LIMITS.sweptPoints)
    yield { path: ['sweep'], message: `makes ${points} combinations; the limit is ${LIMITS.sweptPoints}` };
  if (study.markets.length === 0 && (study.capacity || settings.includes('capacity'))) {
    yield {
      path: [study.capacity ? 'capacity' : 'sweep'],
      message:
        'capacity is for markets on flights of their own; legs have their own seats, so vary the volumes',
    };
  }
}

function* countIssues(study: Study): Generator<FieldIssue> {
  const count = countSimulations(study);
  if (count <= LIMITS.simulations) return;
  yield { path: ['replications'], message: `makes ${count} simulations; the limit is ${LIMITS.simulations}` };
}

function* combinationIssues(study: Study, parts: Parts): Generator<FieldIssue> {
  for (const { of: choice } of estimatorVariants(study)) {
    for (const { path, message } of [
      ...settingIssues(choice, Boolean(study.networks)),
      ...choiceIssues(choice, parts),
    ])
      return yield { path: [...placeOf(study, choice), ...path], message };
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
  firstIssues(
    [
      ...PLAN_CHECKS,
      ...(study.competitions
        ? [competitionStudyIssues]
        : [withoutCompetitionIssues, combinationIssues, scenarioIssues]),
    ],
    study,
    parts,
  );
