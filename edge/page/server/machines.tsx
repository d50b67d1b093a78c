import type { Machine } from '../../machine.js';
import { count, fileSize } from '../ui/format.js';
import { useLoad } from '../ui/hooks.js';
import { askCatalog } from './catalog.js';

const BADGES: Record<Machine['state'], string> = { idle: 'done', computing: 'running', away: '' };

function describe({ backends, threads, simulationBytes }: Machine): string {
  const devices = backends.map(({ name, device }) => `${name} on ${device}`);
  return [...devices, count(threads, 'thread'), `${fileSize(simulationBytes)} a simulation`].join(' · ');
}

/** The attached machines. Only the catalog has their names, so it is read when their `states` change. */
export function Machines({ states }: { states: string }) {
  const { value: catalog } = useLoad(askCatalog, [states]);
  return (
    <ul class="machines" aria-label="Attached machines">
      {catalog?.machines.map((machine) => (
        <li>
          <span class={`badge ${BADGES[machine.state]}`}>{machine.state}</span>{' '}
          <strong>{machine.name}</strong> <small>{describe(machine)}</small>
        </li>
      ))}
    </ul>
  );
}
