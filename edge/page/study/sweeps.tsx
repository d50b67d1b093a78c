import type { Catalog } from '../../components.js';
import { optionsOf } from '../server/catalog.js';
import { EditableList } from '../ui/editable-list.js';
import { ChoiceField, Group, TypedField } from '../ui/field.js';
import { VALUES } from '../ui/notation.js';
import { type Draft, type DraftProps, sweepPath } from './draft.js';

export function Sweeps({ draft, change, catalog }: DraftProps & { catalog: Catalog }) {
  const options = draft.estimators.flatMap(({ type }) => Object.keys(optionsOf(type, catalog)));
  // Rivals have a field of their own.
  const settings = [...new Set([...catalog.worldSettings, ...options])].filter((name) => name !== 'rivals');
  const unused = settings.find((name) => draft.sweep.every(({ setting }) => setting !== name));
  return (
    <Group
      label="Sweeps"
      path="sweep"
      hint="A sweep repeats the study for each value of a setting. Several sweeps give all combinations."
    >
      <EditableList<Draft['sweep'][number]>
        items={draft.sweep}
        noun="sweep"
        create={() => ({ setting: unused ?? settings[0] })}
        onChange={(sweep) => change({ sweep })}
        row={(sweep, update, index) => (
          <div class="fields wide whole">
            <ChoiceField
              label="Setting"
              path={`${sweepPath(draft, index)}.setting`}
              choices={settings}
              value={sweep.setting}
              onChange={(setting) => update({ ...sweep, setting })}
            />
            <TypedField
              label="Values"
              path={`${sweepPath(draft, index)}.values`}
              hint="Such as 0.5, 1, 2"
              notation={VALUES}
              value={sweep.values}
              onChange={(values) => update({ ...sweep, values })}
            />
          </div>
        )}
      />
    </Group>
  );
}
