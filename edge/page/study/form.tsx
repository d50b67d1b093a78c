import type { Catalog } from '../../components.js';
import { ChoiceField, TypedField } from '../ui/field.js';
import { Card, Hint } from '../ui/layout.js';
import { NUMBER } from '../ui/notation.js';
import { type DraftProps, SUBJECT_LISTS } from './draft.js';
import { Estimators } from './estimators.js';
import { Rivals } from './rivals.js';
import { Subjects } from './subjects.js';
import { Sweeps } from './sweeps.js';
import { Volumes } from './volumes.js';

const NUMBERS = [
  { path: 'replications', label: 'Replications', hint: 'Of each case.' },
  { path: 'departures', label: 'Departures', hint: 'In a simulation.' },
  { path: 'burnIn', label: 'Burn-in', hint: 'Not measured.' },
  { path: 'seed', label: 'Seed', hint: 'Of all draws.' },
];

const CHOICES = [
  { path: 'availability', label: 'Availability', hint: 'What estimators are told.' },
  { path: 'covariance', label: 'Covariance', hint: 'Of the filter and the bound.' },
] as const;

const IN_FORM = new Set<string>([
  ...SUBJECT_LISTS,
  ...[...NUMBERS, ...CHOICES].map(({ path }) => path),
  ...'name volumes estimators rivals sweep'.split(' '),
]);

export function StudyForm(props: DraftProps & { catalog: Catalog }) {
  const { draft, change, catalog } = props;
  const bound = (path: string) => ({
    value: draft[path],
    onChange: (value: unknown) => change({ [path]: value }),
  });
  // Fields without a control still count, so the user must see them.
  const others = Object.entries(draft)
    .filter(([name]) => !IN_FORM.has(name))
    .map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  return (
    <div class="stack">
      <Card title="What is compared">
        <TypedField label="Name" path="name" fallback={catalog.defaults.name} {...bound('name')} />
        <Estimators {...props} />
        {draft.competitions.length > 0 && <Rivals {...props} />}
      </Card>
      <Card title="Where">
        {SUBJECT_LISTS.map((list) => (
          <Subjects list={list} {...props} />
        ))}
        <Volumes {...props} />
      </Card>
      <Card title="How">
        <div class="fields">
          {NUMBERS.map((each) => (
            <TypedField
              {...each}
              notation={NUMBER}
              fallback={catalog.defaults[each.path]}
              {...bound(each.path)}
            />
          ))}
          {CHOICES.map((each) => (
            <ChoiceField<unknown> {...each} choices={catalog[each.path]} {...bound(each.path)} />
          ))}
        </div>
        <Sweeps {...props} />
        {others.length > 0 && <Hint>Also set, and editable as text: {others.join(', ')}.</Hint>}
      </Card>
    </div>
  );
}
