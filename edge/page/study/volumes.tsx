import { EditableList } from '../ui/editable-list.js';
import { Group, TypedField } from '../ui/field.js';
import { NUMBER } from '../ui/notation.js';
import type { Draft, DraftProps } from './draft.js';

export const Volumes = ({ draft, change }: DraftProps) => (
  <Group
    label="Volumes"
    path="volumes"
    hint="Every market is simulated with its customers multiplied by each factor."
  >
    <EditableList<Draft['volumes'][number]>
      items={draft.volumes}
      noun="volume"
      create={() => ({ factor: 1 })}
      onChange={(volumes) => change({ volumes })}
      row={(volume, update, index) => (
        <>
          <TypedField
            label="Volume name"
            path={`volumes[${index}]`}
            value={volume.name}
            onChange={(name) => update({ ...volume, name })}
          />
          <TypedField
            label="Factor"
            path={`volumes.${volume.name}`}
            notation={NUMBER}
            value={volume.factor}
            onChange={(factor) => update({ ...volume, factor })}
          />
        </>
      )}
    />
  </Group>
);
