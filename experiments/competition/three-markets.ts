/*
 * The three markets of PassengerSim's tutorials (PassengerSim LLC, BSD 3-Clause licence), which compare that simulator
 * with PODS. The figures are theirs. Distances are great circles in miles.
 */
import type { CompetitionInput } from '../../engine/model/competition/fields.js';

const RULES = [
  { class: 'Y0', advancePurchase: 0, restrictions: [] },
  { class: 'Y1', advancePurchase: 0, restrictions: ['R2'] },
  { class: 'Y2', advancePurchase: 3, restrictions: ['R1'] },
  { class: 'Y3', advancePurchase: 7, restrictions: ['R1', 'R2'] },
  { class: 'Y4', advancePurchase: 14, restrictions: ['R1', 'R3'] },
  { class: 'Y5', advancePurchase: 21, restrictions: ['R1', 'R2', 'R3'] },
];

const market = (name: string, [business, leisure]: number[], [businessFare, leisureFare]: number[]) => ({
  name,
  demand: [
    { segment: 'business', passengers: business, referenceFare: businessFare },
    { segment: 'leisure', passengers: leisure, referenceFare: leisureFare },
  ],
});

/** Which of the fares' rules hold. */
interface Rules {
  restrictions: boolean;
  advancePurchase: boolean;
}

/** Two banks a day through Chicago, with flight numbers from `hundreds`. */
function airline(name: string, hundreds: number, holds: Rules): CompetitionInput['airlines'][number] {
  const [early, late, earlyOn, lateOn] = [1, 2, 11, 12].map((number) => hundreds + number);
  const fares = (prices: number[]) =>
    RULES.map((rule, rank) => ({
      class: rule.class,
      fare: prices[rank],
      advancePurchase: holds.advancePurchase ? rule.advancePurchase : 0,
      restrictions: holds.restrictions ? rule.restrictions : [],
    }));
  return {
    name,
    legs: [
      ...[early, late].map((leg) => ({ name: leg, capacity: 100, distance: 864 })),
      ...[earlyOn, lateOn].map((leg) => ({ name: leg, capacity: 120, distance: 1741 })),
    ],
    markets: [
      { market: 'BOS-ORD', paths: [[early], [late]], fares: fares([400, 300, 200, 150, 125, 100]) },
      { market: 'ORD-LAX', paths: [[earlyOn], [lateOn]], fares: fares([500, 400, 300, 225, 175, 150]) },
      {
        market: 'BOS-LAX',
        paths: [
          [early, earlyOn],
          [late, lateOn],
        ],
        fares: fares([750, 625, 450, 325, 250, 200]),
      },
    ],
  };
}

export const threeMarkets = (name: string, holds: Rules): CompetitionInput => ({
  name,
  classes: RULES.map((rule) => rule.class),
  sliceEdges: [63, 56, 49, 42, 35, 31, 28, 24, 21, 17, 14, 10, 7, 5, 3, 1, 0],
  segments: [
    {
      name: 'business',
      curve: [0.06, 0.11, 0.15, 0.2, 0.23, 0.25, 0.28, 0.31, 0.35, 0.4, 0.5, 0.62, 0.7, 0.78, 0.95, 1],
      restrictions: holds.restrictions ? { R1: 1, R2: 0.35, R3: 0.5 } : {},
    },
    {
      name: 'leisure',
      curve: [0.17, 0.25, 0.34, 0.43, 0.49, 0.53, 0.61, 0.69, 0.75, 0.8, 0.85, 0.88, 0.9, 0.95, 0.98, 1],
      restrictions: holds.restrictions ? { R1: 0.7, R2: 0.35, R3: 0.35 } : {},
    },
  ],
  markets: [
    market('BOS-ORD', [70, 90], [250, 100]),
    market('ORD-LAX', [120, 150], [375, 150]),
    market('BOS-LAX', [100, 140], [500, 200]),
  ],
  airlines: [airline('AL1', 100, holds), airline('AL2', 200, holds)],
});

/** The first of the two airlines with its half of the passengers, which shows what is a rival's doing and what is not. */
export const alone = ({ markets, airlines, ...others }: CompetitionInput): CompetitionInput => ({
  ...others,
  markets: markets.map(({ name, demand }) => ({
    name,
    demand: demand.map((segment) => ({ ...segment, passengers: segment.passengers / 2 })),
  })),
  airlines: airlines.slice(0, 1),
});
