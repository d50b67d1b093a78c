import { parseDocument } from '../../engine/files/document.js';
import { isTopaloglu } from '../../engine/files/topaloglu.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { type NetworkFile, networkFile, parseNetwork } from '../../experiments/networks.js';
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

/** Of an operation that takes a market or a network, the one that was given. */
export async function marketOrNetwork<Given>(
  market: Given | undefined,
  network: GivenDocument | undefined,
): Promise<{ market: Given; network?: never } | { market?: never; network: NetworkFile }> {
  if (market && network)
    throw optionError('network', `takes the place of ${optionName('market')}; give one of them`);
  if (network) return { network: await openNetwork(network) };
  if (market) return { market };
  throw optionError('market', `is missing; give it, or ${optionName('network')}`);
}
