import type { Competition } from '../../engine/model/competition/competition.js';
import { type EstimatorChoice, estimatorSchemaOf } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { withSystemNames } from '../../engine/parts/systems.js';
import { nameKey } from '../../engine/support/text.js';
import { type Sweep, sweepsOf } from '../sweep-settings.js';

/** The fields of a study that say who meets whom. */
export interface Lineup {
  estimators?: readonly EstimatorChoice[];
  rivals?: string | string[] | EstimatorChoice;
  sweep?: Sweep | Sweep[];
}

/** A list of rivals is short for a sweep over them, which comes after any other. */
export function rivalsAsSweep<Study extends Lineup>(study: Study): Study {
  if (!Array.isArray(study.rivals)) return study;
  const { rivals: values, ...others } = study;
  const sweep = { setting: 'rivals', values };
  return { ...others, sweep: study.sweep ? [...sweepsOf(study), sweep] : sweep } as Study;
}

/** Each rival that a study names, as it names it. */
export const rivalsOf = (study: Lineup): (string | EstimatorChoice)[] =>
  sweepsOf(study)
    .find(({ setting }) => setting === 'rivals')
    ?.values.map(String) ?? [study.rivals ?? []].flat();

/** The estimator of the study that has this label. */
export const labelled = ({ estimators = [] }: Lineup, name: string): EstimatorChoice | undefined =>
  estimators.find(({ label }) => label === name) ??
  estimators.find(({ label }) => nameKey(label) === nameKey(name));

/** A name is the label of one of the study's estimators, or else that of an estimator or a system with its defaults. */
export function findRival(
  study: Lineup,
  rival: string | EstimatorChoice,
  parts: Parts,
): EstimatorChoice | undefined {
  if (typeof rival !== 'string') return rival;
  const found = labelled(study, rival);
  if (found) return found;
  const known = withSystemNames(parts);
  const type = [rival, nameKey(rival)].find((name) => Object.hasOwn(known.estimators, name));
  if (!type) return undefined;
  return estimatorSchemaOf({ ...parts, estimators: { [type]: known.estimators[type] } }).parse(type);
}

/** What each airline runs when the first runs `choice`. `study` has any swept rival at one value. */
export function pairingOf(
  { airlines }: Competition,
  study: Lineup,
  choice: EstimatorChoice,
  parts: Parts,
): EstimatorChoice[] {
  const [named] = [study.rivals ?? []].flat();
  const rival = (named && findRival(study, named, parts)) || choice;
  return airlines.map((_, place) => (place === 0 ? choice : rival));
}
