import { expect, test } from 'vitest';
import { outside, PUBLISHED_CASES } from '../../bench/lib/competitions.js';
import { runStudy } from '../run-study.js';

// Over 6,000 departures, a revenue has a standard error of about 0.2%, and the largest class one of 0.2 bookings.
test.each(PUBLISHED_CASES)(
  '$name is as PODS and PassengerSim have it',
  async ({ competition, system, pods, passengerSim }) => {
    const study = {
      competitions: [competition],
      estimators: [system],
      replications: 2,
      departures: 3100,
      burnIn: 100,
      seed: 3,
    };
    for (const { revenue, sold } of (await runStudy(study)).summary.airlines!) {
      expect(outside(revenue.mean, pods.revenue, passengerSim.revenue)).toBeLessThan(0.01 * pods.revenue);
      for (const [at, count] of (pods.sold ?? []).entries())
        expect(outside(sold[`Y${at}`], count, passengerSim.sold![at])).toBeLessThan(
          Math.max(2, 0.03 * count),
        );
    }
  },
);
