import type { EstimatorChoice } from '../engine/parts/choice.js';
import { builtInParts } from '../engine/parts/table.js';
import { type SimulationCost, simulationCost } from './cost.js';
import { networkCost } from './network-cost.js';
import type { Study } from './study-fields.js';
import { type Subject, subjectsOf } from './subjects.js';
import type { SweepValue } from './sweep-settings.js';
import { estimatorVariants, worldVariants } from './sweep.js';

/** One replication of one market or network at one volume: what its simulations share. */
export interface PlannedWorld extends Subject {
  /** The study, with a swept setting at its value. */
  settings: Study;
  volume: string;
  replication: number;
}

export interface PlannedSimulation extends SimulationCost {
  /** Its place in the plan. Stored rows carry it, so the order of the plan is part of the format. */
  index: number;
  world: PlannedWorld;
  estimator: EstimatorChoice;
  sweep: SweepValue | null;
}

export const countSimulations = (study: Study): number =>
  worldVariants(study).length *
  (study.markets.length + (study.networks?.length ?? 0)) *
  Object.keys(study.volumes).length *
  study.replications *
  estimatorVariants(study).length;

export const subjectCost = (
  study: Pick<Study, 'departures'> & Partial<Study>,
  { market, network }: Subject,
  choice: EstimatorChoice,
  parts = builtInParts,
): SimulationCost =>
  network ? networkCost(study, network, choice, parts) : simulationCost(study, market, choice, parts);

/** Unfolds a study into its simulations, or into those of `indices`. */
export function planStudy(
  study: Study,
  indices?: readonly number[],
  parts = builtInParts,
): PlannedSimulation[] {
  const settings = worldVariants(study);
  const choices = estimatorVariants(study);
  const volumes = Object.keys(study.volumes);
  const subjects = subjectsOf(study);
  const costs = subjects.map((): SimulationCost[] => []);
  const worlds = new Map<number, PlannedWorld>();

  return (indices ?? Array.from({ length: countSimulations(study) }, (_, index) => index)).map((index) => {
    const choice = choices[index % choices.length];
    const worldIndex = Math.floor(index / choices.length);
    const scenario = Math.floor(worldIndex / study.replications);
    const subjectIndex = Math.floor(scenario / volumes.length) % subjects.length;
    const subject = subjects[subjectIndex];
    const setting = settings[Math.floor(scenario / (volumes.length * subjects.length))];
    const world = worlds.get(worldIndex) ?? {
      settings: setting.of,
      ...subject,
      volume: volumes[scenario % volumes.length],
      replication: worldIndex % study.replications,
    };
    worlds.set(worldIndex, world);
    return {
      index,
      world,
      estimator: choice.of,
      sweep: setting.sweep ?? choice.sweep,
      ...(costs[subjectIndex][index % choices.length] ??= subjectCost(study, subject, choice.of, parts)),
    };
  });
}

/**
 * What a study would take on one core.
 *
 * @example
 * const { simulations, seconds }: StudySize = await sizeStudy('paper');
 */
export interface StudySize {
  simulations: number;
  /** Of all simulations together, on one core. */
  seconds: number;
  /** The most that any one simulation needs. */
  largest: SimulationCost;
}

export function studySize(study: Study, parts = builtInParts): StudySize {
  const size = { simulations: countSimulations(study), seconds: 0, largest: { seconds: 0, bytes: 0 } };
  for (const { seconds, bytes } of planStudy({ ...study, replications: 1 }, undefined, parts)) {
    size.seconds += seconds * study.replications;
    size.largest = {
      seconds: Math.max(size.largest.seconds, seconds),
      bytes: Math.max(size.largest.bytes, bytes),
    };
  }
  return size;
}
