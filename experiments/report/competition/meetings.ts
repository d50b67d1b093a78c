import type { Competition } from '../../../engine/model/competition/competition.js';
import { resolveCompetition } from '../../competition/competitions.js';
import type { SimulationRow } from '../../row.js';
import { fieller, type Interval } from '../../statistics/intervals.js';
import { groupBy, type Measure } from '../../statistics/measures.js';
import type { Sample } from '../../statistics/samples.js';
import { isWorldSetting } from '../../sweep-settings.js';
import { COLOURS, type Look } from '../drawing/colours.js';
import { shorten } from '../drawing/labels.js';
import type { ArrangedRun } from '../run.js';

/** Past these, a report would be too long to read. The tables of the run's folder have everything. */
export const MOST_SHOWN = { scenes: 6, rivals: 6, systems: 12 };
const LONGEST_NAME = 40;

/** What the first airline runs: an estimator, with any swept options at one value. */
export interface System extends Look {
  name: string;
}

/** The replications of one system against one rival. */
export interface Meeting {
  system: System;
  /** What the other airlines run. */
  rival: string;
  rows: readonly SimulationRow[];
}

/** The meetings of all systems with one rival, or of each with itself. */
export interface Round {
  /** Such as `against fcfs`. */
  title: string;
  meetings: Meeting[];
}

/** One competition at one volume. */
export interface Scene {
  title: string;
  competition: Competition;
  rounds: Round[];
}

function describePoint(
  { sweeps }: ArrangedRun,
  { point }: Sample,
  wanted: (setting: string) => boolean,
): string[] {
  return sweeps.flatMap(({ setting }, at) =>
    wanted(setting) && point[at] !== null ? `${setting} ${point[at]}` : [],
  );
}

function rivalOf({ study: { rivals }, sweeps }: ArrangedRun, { point }: Sample): string | undefined {
  const swept = point[sweeps.findIndex(({ setting }) => setting === 'rivals')];
  const [named] = [swept ?? rivals ?? []].flat();
  return named === undefined
    ? undefined
    : shorten(typeof named === 'object' ? named.label : String(named), LONGEST_NAME);
}

export function scenesOf(run: ArrangedRun): Scene[] {
  const { study, contenders } = run;
  const entries = contenders.flatMap(({ name, samples }) =>
    samples.map((sample) => {
      const rival = rivalOf(run, sample);
      const options = describePoint(run, sample, (setting) => !isWorldSetting(setting));
      const world = describePoint(run, sample, (setting) => isWorldSetting(setting) && setting !== 'rivals');
      return { label: [name, ...options].join(', '), rival, world, sample };
    }),
  );
  const variants = groupBy(entries, ({ label }) => label).map(([first]) => first);
  const colours = Object.values(COLOURS);
  const systems = new Map(
    variants.map(({ label }, at) => [
      label,
      { name: label, colour: colours[at % colours.length], symbol: 'circle' as const },
    ]),
  );
  const rounds = groupBy(entries, ({ sample }) =>
    sample.point.filter((_, at) => run.sweeps[at] && isWorldSetting(run.sweeps[at].setting)),
  );
  const competitions = new Map(
    (study.competitions ?? []).map(resolveCompetition).map((each) => [each.name, each]),
  );

  return entries[0].sample.cells.slice(0, MOST_SHOWN.scenes).map(([{ market, volume }], cell) => {
    const { competition } = competitions.get(market)!;
    const isAlone = competition.airlines.length === 1;
    return {
      title:
        shorten(market, 60) +
        (run.parts.volume.length > 1 ? ` at ${study.volumes[volume]} times its demand` : ''),
      competition,
      rounds: rounds.slice(0, MOST_SHOWN.rivals).map((round) => ({
        title: [isAlone ? 'alone' : `against ${round[0].rival ?? 'itself'}`, ...round[0].world].join(', '),
        meetings: round.slice(0, MOST_SHOWN.systems).map(({ label, rival = label, sample }) => ({
          system: systems.get(label)!,
          rival: isAlone ? label : rival,
          rows: sample.cells[cell],
        })),
      })),
    };
  });
}

export const meetingsOf = ({ rounds }: Scene): Meeting[] => rounds.flatMap(({ meetings }) => meetings);

/** The percent by which a mean lies above the baseline's, paired by replication. */
export const gainOver = (own: Meeting, baseline: Meeting, measure: Measure): Interval | null =>
  fieller(
    own.rows.map((row, at) => {
      const [base] = measure(baseline.rows[at]);
      return [100 * (measure(row)[0] - base), base];
    }),
  );
