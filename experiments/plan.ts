import type { EstimatorChoice } from '../engine/parts/choice.js';
import { builtInParts } from '../engine/parts/table.js';
import { competitionCost } from './competition/cost.js';
import { pairingOf } from './competition/rivals.js';
import { type SimulationCost, simulationCost } from './cost.js';
import { networkCost } from './network-cost.js';
import type { Study } from './study-fields.js';
import { type Subject, subjectsOf } from './subjects.js';
import type { Point } from './sweep-settings.js';
import { countVariants, estimatorVariants, worldVariants } from './sweep.js';

/** One replication of one market or network at one volume: what its simulations share. */
export interface PlannedWorld extends Subject {
  /** The study, with each swept setting at its value. */
  settings: Study;
  volume: string;
  replication: number;
}

export interface PlannedSimulation extends SimulationCost {
  /** Its place in the plan. Stored rows carry it, so the order of the plan is part of the format. */
  index: number;
  world: PlannedWorld;
  estimator: EstimatorChoice;
  point: Point;
}

export function countSimulations(study: Study): number {
  const { worlds, estimators } = countVariants(study);
  return (
    worlds *
    (study.markets.length + (study.networks?.length ?? 0) + (study.competitions?.length ?? 0)) *
    Object.keys(study.volumes).length *
    study.replications *
    estimators
  );
}

export const subjectCost = (
  study: Pick<Study, 'departures'> & Partial<Study>,
  { market, network, competition }: Subject,
  choice: EstimatorChoice,
  parts = builtInParts,
): SimulationCost =>
  competition
    ? competitionCost(study, competition, pairingOf(competition, study, choice, parts), parts)
    : network
      ? networkCost(study, network, choice, parts)
      : simulationCost(study, market, choice, parts);

/** Unfolds a study into its simulations, or into those of `indices`. */
export function planStudy(
  study: Study,
  indices?: readonly number[],
  parts = builtInParts,
): PlannedSimulation[] {
  const settings = worldVariants(study);
  const choices = estimatorVariants(study);
  const volumes = Object.keys(study.volumes);
  const worlds = new Map<number, PlannedWorld>();
  // Of the swept settings, only the capacity or the rivals change a subject or its costs.
  const costed = new Map<Study['capacity' | 'rivals'], { subject: Subject; costs: SimulationCost[] }[]>();
  function costedSubjects(of: Study) {
    const key = of.capacity ?? of.rivals;
    if (!costed.has(key))
      costed.set(
        key,
        subjectsOf(of).map((subject) => ({ subject, costs: [] })),
      );
    return costed.get(key)!;
  }
  const subjects = costedSubjects(settings[0].of).length;

  return (indices ?? Array.from({ length: countSimulations(study) }, (_, index) => index)).map((index) => {
    const choice = choices[index % choices.length];
    const worldIndex = Math.floor(index / choices.length);
    const scenario = Math.floor(worldIndex / study.replications);
    const setting = settings[Math.floor(scenario / (volumes.length * subjects))];
    const { subject, costs } = costedSubjects(setting.of)[Math.floor(scenario / volumes.length) % subjects];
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
      point: setting.point.map((value, at) => value ?? choice.point[at]),
      ...(costs[index % choices.length] ??= subjectCost(
        { ...study, rivals: setting.of.rivals },
        subject,
        choice.of,
        parts,
      )),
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
