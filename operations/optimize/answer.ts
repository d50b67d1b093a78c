import { z } from 'zod';

const table = z.array(z.array(z.number()));

const adviceSchema = z.object({
  changes: z
    .array(z.object({ daysBefore: z.int(), class: z.string(), recorded: z.number(), planned: z.number() }))
    .describe('The shares of a slice for which a class was, and would be, on sale.'),
  gain: z
    .object({ mean: z.number(), low: z.number(), high: z.number() })
    .nullable()
    .describe("In percent of the recorded offers' revenue, with its likely range."),
  trial: z
    .object({
      action: z.enum(['open', 'close']),
      slices: z.array(z.object({ daysBefore: z.int(), classes: z.array(z.string()) })),
      departures: z.int(),
      worth: z.number().nullable(),
    })
    .nullable(),
});

export const planSchema = z.object({
  caveat: z.string().optional().describe('For a market that does not know how customers respond to fares.'),
  expectedRevenue: z.number(),
  bidPrices: table.describe('[slice][seats left − 1]'),
  transformedFares: z.array(z.array(z.number().nullable())).describe('[slice][class]'),
  overbookingBidPrices: table.optional().describe('[slice][bookings beyond the seats]'),
  weekday: z
    .string()
    .optional()
    .describe('In a market with weekdays: the one that the plan is for, or "average".'),
  advice: adviceSchema.optional().describe('For a market with recorded offers.'),
});
