import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import { flightsSpec } from '../../control/control.js';
import type { Progress } from '../estimate/stages.js';
import type { DepartureControls } from '../forecast/answer.js';
import { controlsOf, type ControlSettings } from './booking-limits.js';
import type { DeparturePlan } from './departure-plans.js';

/** The controls of departures that each have their seats to themselves: one dynamic program for each. */
export async function controlFlights(
  departures: readonly DeparturePlan[],
  settings: ControlSettings,
  backend: Backend,
  progress?: Progress,
): Promise<DepartureControls[]> {
  const controls = Array<DepartureControls>(departures.length);
  let done = 0;
  for (const seats of new Set(departures.map(({ market }) => market.capacity))) {
    const alike = [...departures.entries()].filter(([, { market }]) => market.capacity === seats);
    await withWorkspace(backend, async (workspace) => {
      const flights = await workspace.createFlights(flightsSpec(alike[0][1].market, 1));
      for (const [index, departure] of alike) {
        const { limit = seats } = departure.plan;
        const { daily } = await flights.solve(departure.plan, { daily: true });
        const pricesOn = (lead: number): Float64Array =>
          daily!.slice(lead * limit, (lead + 1) * limit).reverse();
        controls[index] = controlsOf(departure, pricesOn, settings);
        await progress?.(++done, departures.length);
      }
    });
  }
  return controls;
}
