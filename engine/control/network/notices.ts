import { tripsByLeg } from '../../../kernels/legs.js';
import type { Network } from '../../model/network.js';
import { networkSpec } from './network-spec.js';

const NAMED_LEGS = 5;

/** What a user should know of a network's legs. */
export function networkNotices(network: Network): string[] {
  const spec = networkSpec(network);
  const byLeg = tripsByLeg(spec).map((trips) => trips.map((trip) => network.markets[trip].market));
  function notice(applies: (leg: number) => boolean, text: (legs: string) => string): string[] {
    const names = network.legs.filter((_, leg) => applies(leg)).map(({ name }) => name);
    const more = names.length > NAMED_LEGS ? ` and ${names.length - NAMED_LEGS} more` : '';
    return names.length === 0 ? [] : [text(`${names.slice(0, NAMED_LEGS).join(', ')}${more}`)];
  }
  const isOverbooked = (leg: number): boolean => spec.legs[leg].limit > spec.legs[leg].capacity;
  const statesCost = (leg: number): boolean =>
    [network.legs[leg], ...byLeg[leg]].some(({ deniedBoardingCost }) => deniedBoardingCost !== undefined);
  return [
    ...notice(
      (leg) => byLeg[leg].length === 0,
      (legs) => `No market flies on ${legs}.`,
    ),
    ...notice(
      (leg) => isOverbooked(leg) && !statesCost(leg),
      (legs) =>
        `No deniedBoardingCost is given for ${legs}, so each passenger beyond the seats is taken to cost twice the top fare there.`,
    ),
    ...notice(
      (leg) =>
        isOverbooked(leg) &&
        byLeg[leg].some(({ classes }) => classes[0].fare > spec.legs[leg].deniedBoardingCost),
      (legs) =>
        `On ${legs}, deniedBoardingCost is below the top fare of a market, so it pays to sell seats that do not exist. The cost should include the fare that is paid back.`,
    ),
  ];
}
