/*
 * A simulation depends on its estimator, market, volume, replication and swept values, and on the study's other
 * settings. It does not depend on which other simulations the study has. So a study can grow, and keep its rows.
 */
import { builtInParts } from '../engine/parts/table.js';
import { canonical } from '../engine/support/canonical.js';
import { InputError } from '../engine/support/input-error.js';
import { findRival, labelled, rivalsOf } from './competition/rivals.js';
import { planStudy } from './plan.js';
import { identify, identityOf, type SimulationRow } from './row.js';
import type { Study } from './study-fields.js';
import { sweepsOf } from './sweep-settings.js';

const SUBJECT_LISTS = ['markets', 'networks', 'competitions'] as const;

export const ONLY_GROWS =
  'A run can take more replications, estimators, markets, volumes or swept values, and no other change';

function holdsAll(given: readonly unknown[] = [], stored: readonly unknown[] = []): boolean {
  const held = new Set(given.map(canonical));
  return stored.every((entry) => held.has(canonical(entry)));
}

function holdsSweep(given: Study, stored: Study): boolean {
  const [now, before] = [given, stored].map(sweepsOf);
  return (
    Array.isArray(given.sweep) === Array.isArray(stored.sweep) &&
    now.length === before.length &&
    now.every(
      ({ setting, values }, at) => setting === before[at].setting && holdsAll(values, before[at].values),
    )
  );
}

/** An added estimator must not take the label by which a rival was named. */
const keepsRivals = (given: Study, stored: Study): boolean =>
  rivalsOf(stored).every((rival) => {
    const added = typeof rival === 'string' && !labelled(stored, rival) && labelled(given, rival);
    return !added || canonical(added) === canonical(findRival(stored, rival, builtInParts));
  });

/**
 * The fields that keep `given` from taking over the rows of `stored`. There are none if it is the same study, or has
 * more replications, estimators, markets, networks, volumes or swept values.
 */
export function obstaclesToGrowth(stored: Study, given: Study): string[] {
  const grows: Partial<Record<keyof Study, boolean>> = {
    name: true,
    replications: given.replications >= stored.replications,
    estimators: holdsAll(given.estimators, stored.estimators) && keepsRivals(given, stored),
    ...Object.fromEntries(SUBJECT_LISTS.map((list) => [list, holdsAll(given[list], stored[list])])),
    volumes: holdsAll(Object.entries(given.volumes), Object.entries(stored.volumes)),
    modules: holdsAll(Object.entries(given.modules ?? {}), Object.entries(stored.modules ?? {})),
    // A study with nothing to draw has none.
    truth: (stored.truth ?? given.truth) === given.truth,
    sweep: holdsSweep(given, stored),
  };
  const fields = Object.keys({ ...given, ...stored }) as (keyof Study)[];
  return fields.filter((field) => !(grows[field] ?? canonical(given[field]) === canonical(stored[field])));
}

/** Gives a row the `index` that its simulation has in this study, or undefined if the study has no such simulation. */
export function renumbering(study: Study): (row: SimulationRow) => SimulationRow | undefined {
  const indices = new Map(planStudy(study).map((each) => [identityOf(identify(each)), each.index]));
  return (row) => {
    const index = indices.get(identityOf(row));
    return index === undefined ? undefined : { ...row, index };
  };
}

/** Rows of the study `stored`, with the numbers that they have in `grown`. Refuses a study that is not `stored` with more in it. */
export function carryRows(stored: Study, grown: Study, rows: readonly SimulationRow[]): SimulationRow[] {
  const message = `differs from the run's. ${ONLY_GROWS}`;
  const issues = obstaclesToGrowth(stored, grown).map((field) => ({ field, message }));
  if (issues.length > 0) throw new InputError(issues);
  const renumber = renumbering(grown);
  return rows.flatMap((row) => renumber(row) ?? []);
}
