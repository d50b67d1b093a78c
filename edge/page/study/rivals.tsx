import type { Catalog } from '../../components.js';
import { isFields } from '../ui/document.js';
import { Group, Tick } from '../ui/field.js';
import type { DraftProps } from './draft.js';

const HINT =
  'What the other airlines of a competition run. Each estimator meets each that is ticked, and itself if none is.';

export function Rivals({ draft, change, catalog }: DraftProps & { catalog: Catalog }) {
  const ticked = [draft.rivals ?? []].flat().map((rival) => String(isFields(rival) ? rival.type : rival));
  const types = [...new Set([...catalog.referenceSystems, ...Object.keys(catalog.estimators), ...ticked])];

  function tick(type: string, isOn: boolean): void {
    const rivals = types.filter((each) => (each === type ? isOn : ticked.includes(each)));
    change({ rivals: rivals.length > 1 ? rivals : rivals[0] });
  }

  return (
    <Group label="Rivals" path="rivals" hint={HINT}>
      <div class="chips">
        {types.map((type) => (
          <Tick
            kind="chip"
            label={type}
            checked={ticked.includes(type)}
            onChange={(isOn) => tick(type, isOn)}
          />
        ))}
      </div>
    </Group>
  );
}
