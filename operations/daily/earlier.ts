/* What is kept of an answer, for a later one to be compared with. */
import { z } from 'zod';
import { decodeText } from '../../engine/files/decode.js';
import { InputError } from '../../engine/support/input-error.js';
import { parseWith } from '../../engine/support/parse.js';
import type { GivenFile } from '../support/inputs.js';
import { wholeFile } from './bytes.js';

const earlierSchema = z.object({
  asOf: z.string(),
  markets: z.array(
    z.object({
      market: z.string(),
      classes: z.array(z.object({ name: z.string(), fare: z.number() })),
      departures: z.array(
        z.object({
          departure: z.string(),
          onHand: z.number(),
          final: z.object({ mean: z.number() }),
          lowestOpenClass: z.string().nullable(),
          attention: z.number(),
        }),
      ),
    }),
  ),
});

export type EarlierAnswer = z.infer<typeof earlierSchema>;
export type EarlierMarket = EarlierAnswer['markets'][number];
export type EarlierDeparture = EarlierMarket['departures'][number];

/** An answer without the parts that no comparison reads. */
export const keptOf = (answer: unknown, source?: string): EarlierAnswer =>
  parseWith(earlierSchema, answer, source);

export async function readEarlier({ bytes, source }: GivenFile): Promise<EarlierAnswer> {
  const text = decodeText(await wholeFile(bytes));
  let given: unknown;
  try {
    given = JSON.parse(text);
  } catch {
    throw new InputError('must be an earlier answer of daily, as JSON', source);
  }
  return keptOf(given, source);
}
