import { parseDocument } from '../../engine/files/document.js';
import { isTopaloglu } from '../../engine/files/topaloglu.js';
import { InputError } from '../../engine/support/input-error.js';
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
