import { fitWarmUp } from '../../engine/analysis/competition/fit-warm-up.js';
import type { Competition } from '../../engine/model/competition/competition.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import type { CompetitionReplication } from '../../engine/simulation/competition/running-competition.js';
import { DEFAULT_WARM_UP } from '../../engine/simulation/competition/warm-up.js';
import type { PlannedWorld } from '../plan.js';
import { pairingOf } from './rivals.js';

/** A world of a study, with a simulation for each of these estimators as the first airline's. */
export const replicateCompetition = (
  competition: Competition,
  { settings, volume, replication }: PlannedWorld,
  estimators: readonly EstimatorChoice[],
  parts: Parts,
): CompetitionReplication => ({
  competition,
  volume: settings.volumes[volume],
  names: [settings.seed, competition.name, volume, replication],
  pairings: estimators.map((choice) => pairingOf(competition, settings, choice, parts)),
  warmUp: settings.warmUp ?? DEFAULT_WARM_UP,
  fit: fitWarmUp,
  availability: settings.availability,
  covariance: settings.covariance,
});
