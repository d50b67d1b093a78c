import { parseDocument } from '../../engine/files/document.js';
import { isTopaloglu } from '../../engine/files/topaloglu.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { type NetworkFile, networkFile, parseNetwork } from '../../experiments/networks.js';
import { type Subject, subjectsOf } from '../../experiments/subjects.js';
import type { GivenDocument } from '../support/inputs.js';

export const NETWORK = {
  kind: 'document',
  optional: true,
  description: "In place of a market: a network file, or a built-in network's name.",
} as const;

export async function openNetwork(given: GivenDocument): Promise<NetworkFile> {
  if ('name' in given) return networkFile(given.name);
  if ('value' in given) return parseNetwork(given.value, given.source);
  if (isTopaloglu(given.contents))
    throw new InputError(
      "is in Topaloglu's format, which has no markets to learn; only optimize takes it",
      given.source,
    );
  return parseNetwork(await parseDocument(given.contents, given.source), given.source);
}

/** The market or the network of an operation that takes one of the two. */
export async function openSubject({
  market,
  network,
}: {
  market?: Market;
  network?: GivenDocument;
}): Promise<Subject> {
  if (market && network)
    throw optionError('network', `stands in place of ${optionName('market')}; give one of the two`);
  if (network) return subjectsOf({ markets: [], networks: [await openNetwork(network)] })[0];
  if (market) return { name: market.name, market };
  throw optionError('market', `is missing; give a market, or ${optionName('network')} in its place`);
}
