import { MACHINE_LIMITS } from '../engine/support/limits.js';
import { formatDuration } from '../experiments/duration.js';
import type { StudySize } from '../experiments/plan.js';
import type { Host } from './host.js';
import { Problem } from './problem.js';
import type { Placement } from './store.js';
import { refuse } from './tasks/admit.js';

type Allowance = Record<'simulationBytes' | 'simulationSeconds' | 'runSeconds', number>;

const PUBLISH = 'it with "fareloop run" and upload it with "fareloop publish"';

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`;
const duration = (seconds: number): string =>
  seconds < 3600 ? `${Math.ceil(seconds)} s` : formatDuration(seconds);

/** The first thing of which a study needs more than `who` allows. */
function excessOf(
  size: StudySize,
  limits: Allowance,
  who: string,
): { field: string; message: string } | null {
  const needs = [
    ['estimators', 'one simulation', 'of memory', size.largest.bytes, limits.simulationBytes, megabytes],
    ['estimators', 'one simulation', 'of CPU time', size.largest.seconds, limits.simulationSeconds, duration],
    ['replications', 'the study', 'of CPU time', size.seconds, limits.runSeconds, duration],
  ] as const;
  for (const [field, subject, what, need, limit, format] of needs) {
    if (need <= limit) continue;
    return {
      field,
      message: `${subject} would need about ${format(need)} ${what}, and ${who} allows ${format(limit)}`,
    };
  }
  return null;
}

/** Decides whether the server computes a study or an attached machine, and refuses one that fits neither. */
export async function placeStudy(
  size: StudySize,
  { limits, computes, machines }: Pick<Host, 'limits' | 'computes' | 'machines'>,
): Promise<Placement> {
  const excess = excessOf(size, limits, 'this server');
  const placement = {
    simulationBytes: size.largest.bytes,
    pastLimits: excess !== null,
    needsMachine: excess !== null || !computes,
  };
  if (!placement.needsMachine) return placement;

  const pastAll = excessOf(size, MACHINE_LIMITS, 'even an attached machine');
  if (pastAll) refuse(pastAll.field, `${pastAll.message}. Compute ${PUBLISH}`);
  const attached = await machines.list();
  if (attached.some(({ simulationBytes }) => simulationBytes >= size.largest.bytes)) return placement;

  const largest = Math.max(...attached.map(({ simulationBytes }) => simulationBytes));
  const remedy =
    attached.length === 0
      ? 'A machine that is lent to it with "fareloop attach" would take the study'
      : `The attached machines give a simulation at most ${megabytes(largest)}, and it needs ${megabytes(size.largest.bytes)}. ` +
        '"fareloop attach" would take the study on a machine with more memory';
  const advice = `${remedy}. Or compute ${PUBLISH}`;
  if (excess) refuse(excess.field, `${excess.message}. ${advice}`);
  throw new Problem(422, `This server computes nothing itself. ${advice}`);
}
