import type { Catalog } from '../../components.js';
import type { Fields } from '../ui/document.js';
import { ask } from './api.js';

export const askCatalog = (signal: AbortSignal): Promise<Catalog> => ask('catalog', { signal });

/** An estimator or a reference system, with what it is. */
export const titleOf = (type: string, { descriptions }: Catalog): string =>
  [type, descriptions.estimators[type]?.title].filter(Boolean).join(': ');

/** The JSON Schemas of its options, apart from the label. */
export function optionsOf(type: string, { estimators, systems }: Catalog): Fields {
  const { label: _label, ...options } = estimators[type] ?? systems[type] ?? {};
  return options;
}
