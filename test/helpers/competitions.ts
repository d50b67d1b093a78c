import { parseCompetition, resolveCompetition } from '../../experiments/competition/competitions.js';

export const linked = (input: object) => resolveCompetition(parseCompetition(input)).competition;

export const FARES = [
  { class: 'Y', fare: 300 },
  { class: 'M', fare: 180, restrictions: ['stay'] },
  { class: 'Q', fare: 100, advancePurchase: 7, restrictions: ['stay', 'refund'] },
];

export const shuttleAirline = (name: string, capacity = 30, fares: object[] = FARES) => ({
  name,
  legs: [{ name: 1, capacity }],
  markets: [{ market: 'A-B', paths: [[1]], fares }],
});

/** One market, and two equal airlines with a leg each. */
export const duopoly = (changes: object = {}) => ({
  name: 'duopoly',
  classes: ['Y', 'M', 'Q'],
  sliceEdges: [30, 14, 7, 0],
  segments: [
    { name: 'business', curve: [0.1, 0.4, 1], restrictions: { stay: 0.8, refund: 0.3 } },
    { name: 'leisure', curve: [0.6, 0.9, 1], restrictions: { stay: 0.2, refund: 0.1 } },
  ],
  markets: [
    {
      name: 'A-B',
      demand: [
        { segment: 'business', passengers: 25, referenceFare: 220 },
        { segment: 'leisure', passengers: 50, referenceFare: 100 },
      ],
    },
  ],
  airlines: [shuttleAirline('Red'), shuttleAirline('Blue')],
  ...changes,
});
