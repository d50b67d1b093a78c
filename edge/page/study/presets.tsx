import type { Catalog } from '../../components.js';
import { toDraft } from './draft.js';
import type { Editing } from './kept-draft.js';

export function fromPreset(preset: string, { studies, defaults }: Catalog): Editing {
  const study = studies.find(({ name }) => name === preset)!;
  return { draft: toDraft(study, defaults), preset, isEdited: false };
}

interface Props {
  catalog: Catalog;
  chosen?: string;
  onChoose(preset: string): void;
}

export function Presets({ catalog, chosen, onChoose }: Props) {
  const names = catalog.studies.map(({ name }) => String(name));
  return (
    <fieldset class="presets">
      <legend>Start from a built-in study</legend>
      <div>
        {names.map((name) => (
          <button
            type="button"
            class="tile"
            aria-pressed={name === chosen ? 'true' : 'false'}
            onClick={() => onChoose(name)}
          >
            <strong>{name}</strong>
            <span>{catalog.descriptions.studies[name]}</span>
          </button>
        ))}
      </div>
    </fieldset>
  );
}
