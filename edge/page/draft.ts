import { Refusal } from './api.js';

export type Fields = Record<string, unknown>;

/** A study while it is being edited. Fields that the form has no place for pass through unchanged. */
export interface Draft extends Fields {
  markets: (string | Fields)[];
  networks: (string | Fields)[];
  /** A list, since names may be empty or equal while they are typed. */
  volumes: { name: string; factor: unknown }[];
  estimators: (Fields & { type: string })[];
  sweep?: { setting: string; values: unknown[] };
}

export function toDraft(study: Fields, defaults: Fields): Draft {
  const full = structuredClone({ ...defaults, ...study });
  return {
    ...full,
    markets: (full.markets ?? []) as Draft['markets'],
    networks: (full.networks ?? []) as Draft['networks'],
    volumes: Object.entries(full.volumes as Fields).map(([name, factor]) => ({ name, factor })),
    estimators: (full.estimators as (string | Draft['estimators'][number])[]).map((choice) =>
      typeof choice === 'string' ? { type: choice } : choice,
    ),
  };
}

export const toStudy = (draft: Draft): Fields => ({
  ...draft,
  networks: draft.networks.length > 0 ? draft.networks : undefined,
  volumes: Object.fromEntries(draft.volumes.map(({ name, factor }) => [name, factor ?? null])),
});

/** The one fault that the server cannot see, since JSON keeps only the last of two equal keys. */
export function checkVolumes({ volumes }: Draft): void {
  const names = volumes.map(({ name }) => name.trim());
  const repeated = names.find((name, at) => names.indexOf(name) < at);
  if (repeated === undefined) return;
  const message = `"${repeated}" stands twice; give each volume its own name`;
  throw new Refusal(message, [{ field: 'volumes', message }]);
}
