import { formIssue } from '../../engine/inference/belief/form.js';
import { type Competition, pathMarket } from '../../engine/model/competition/competition.js';
import { hybrid } from '../../engine/model/demand/hybrid.js';
import { choiceIssues } from '../../engine/parts/choice-checks.js';
import { assumedModel, COMMON_OPTIONS, type EstimatorChoice } from '../../engine/parts/choice.js';
import { tooLarge } from '../../engine/parts/create-estimator.js';
import { settingIssues } from '../../engine/parts/network-checks.js';
import type { Parts } from '../../engine/parts/parts.js';
import { isSystem, NEEDS_COMPETITION, withSystemNames } from '../../engine/parts/systems.js';
import type { FieldIssue } from '../../engine/support/field-issue.js';
import { LIMITS } from '../../engine/support/limits.js';
import { unknownName } from '../../engine/support/parse.js';
import { sum } from '../../engine/support/sum.js';
import { largestVolume } from '../cost.js';
import type { Study } from '../study-fields.js';
import { placeOf } from '../study-scenarios.js';
import { sweepsOf } from '../sweep-settings.js';
import { estimatorVariants } from '../sweep.js';
import { resolveCompetition } from './competitions.js';
import { competitionCost, passengersByMarket } from './cost.js';
import { findRival, pairingOf, rivalsOf } from './rivals.js';

type Issues = Generator<FieldIssue>;

const ONLY_WITH_COMPETITIONS = ['rivals', 'warmUp'] as const;
const OF_TRUE_STATE = ['drift', 'jump', 'trueModel', 'dissimilarity'] as const;
const NOT_IN_COMPETITION: Readonly<Record<string, string>> = {
  pool: 'is not offered in a competition',
  cluster: 'is not offered in a competition',
  overbooking: 'has no effect in a competition, whose passengers all fly',
};

/** Where the study gives or sweeps any of these settings. */
function* given(study: Study, settings: readonly (keyof Study)[], message: string): Issues {
  for (const setting of settings) {
    if (study[setting] !== undefined) yield { path: [setting], message };
    else if (sweepsOf(study).some((sweep) => sweep.setting === setting))
      yield { path: ['sweep'], message: `${setting} ${message}` };
  }
}

/** What a study of markets or networks must leave out. */
export function* withoutCompetitionIssues(study: Study, parts: Parts): Issues {
  yield* given(study, ONLY_WITH_COMPETITIONS, 'is for a study of competitions');
  for (const [index, { type }] of study.estimators.entries())
    if (isSystem(type, parts)) yield { path: ['estimators', index], message: `${type} ${NEEDS_COMPETITION}` };
}

/** What is wrong with an airline's estimator or system, whose options are each valid. */
export function* competitorIssues(choice: EstimatorChoice, parts: Parts): Issues {
  const refused = COMMON_OPTIONS.filter((option) => option !== 'label' && choice[option] !== undefined);
  if (isSystem(choice.type, parts)) {
    for (const option of refused)
      yield { path: [option], message: `is for an estimator, and ${choice.type} is a whole system` };
    return;
  }
  for (const option of refused)
    if (NOT_IN_COMPETITION[option]) return yield { path: [option], message: NOT_IN_COMPETITION[option] };
  yield* settingIssues(choice, true);
  yield* choiceIssues(choice, parts);
}

function* rivalIssues(study: Study, parts: Parts): Issues {
  const names = [
    ...study.estimators.map(({ label }) => label),
    ...Object.keys(withSystemNames(parts).estimators),
  ];
  if (study.rivals && sweepsOf(study).some(({ setting }) => setting === 'rivals'))
    yield { path: ['rivals'], message: 'is also swept; give one of the two' };
  for (const named of rivalsOf(study)) {
    const rival = findRival(study, named, parts);
    if (!rival) yield { path: ['rivals'], message: unknownName('rival', String(named), [...new Set(names)]) };
    else if (typeof named !== 'string')
      for (const { path, message } of competitorIssues(rival, parts))
        yield { path: ['rivals', ...path], message };
  }
}

function* formIssues(study: Study, competition: Competition, choice: EstimatorChoice, parts: Parts): Issues {
  if (isSystem(choice.type, parts)) return;
  const [airline, path] = competition.airlines
    .flatMap((each) => each.paths.map((own) => [each, own] as const))
    .reduce((most, next) => (next[1].fares.length > most[1].fares.length ? next : most));
  const model = assumedModel(choice, hybrid, parts).create(pathMarket(competition, airline, path));
  const message = formIssue(study.covariance, model);
  if (message) yield { path: ['covariance'], message };
}

function* sizeIssues(study: Study, choices: readonly EstimatorChoice[], parts: Parts): Issues {
  const volume = largestVolume(study.volumes);
  const rivals = rivalsOf(study).flatMap((named) => findRival(study, named, parts) ?? []);
  for (const [index, entry] of (study.competitions ?? []).entries()) {
    const { competition } = resolveCompetition(entry);
    const passengers = Math.round(volume * sum(passengersByMarket(competition)));
    if (passengers > LIMITS.customers)
      return yield {
        path: ['competitions', index],
        message: `has ${passengers} passengers a departure at volume ${volume}; the limit is ${LIMITS.customers}`,
      };
    for (const choice of [...choices, ...rivals]) yield* formIssues(study, competition, choice, parts);
    const bytesOf = (choice: EstimatorChoice, rival?: EstimatorChoice): number =>
      competitionCost(study, competition, pairingOf(competition, { rivals: rival }, choice, parts), parts)
        .bytes;
    const largest = rivals
      .map((rival) => ({ rival, bytes: bytesOf(choices[0], rival) }))
      .sort((a, b) => b.bytes - a.bytes);
    for (const choice of choices) {
      const bytes = bytesOf(choice, largest.at(0)?.rival);
      if (bytes > LIMITS.simulationBytes)
        return yield { path: placeOf(study, choice), message: tooLarge(choice.label, bytes) };
    }
  }
}

/** What keeps a study's competitions from being simulated with its estimators. */
export function* competitionStudyIssues(study: Study, parts: Parts): Issues {
  const choices = estimatorVariants(study).map((variant) => variant.of);
  const issues = [
    ...given(
      study,
      OF_TRUE_STATE,
      'describes the true demand of a market, and a competition has passengers instead',
    ),
    ...rivalIssues(study, parts),
  ];
  for (const choice of choices) {
    const [issue] = competitorIssues(choice, parts);
    if (issue) return yield* [...issues, { ...issue, path: [...placeOf(study, choice), ...issue.path] }];
  }
  yield* issues.length > 0 ? issues : sizeIssues(study, choices, parts);
}
