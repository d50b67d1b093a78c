import type { Catalog } from '../components.js';
import { card, h } from './dom.js';
import type { Draft } from './draft.js';
import { editableList } from './editable-list.js';
import { estimatorList } from './estimator-list.js';
import { field, group, numberInput, select, textInput, toNumber } from './fields.js';
import { subjectChips } from './subject-chips.js';

const NO_SWEEP = 'none';
const IN_FORM = ['markets', 'networks', 'estimators', 'sweep'];

const volumes = (draft: Draft): HTMLElement =>
  group(
    'Volumes',
    'volumes',
    'Every market is simulated with its customers multiplied by each factor.',
    editableList(
      draft.volumes,
      'volume',
      () => ({ name: '', factor: 1 }),
      (volume) => {
        const factor = field(
          'Factor',
          `volumes.${volume.name}`,
          numberInput(volume.factor, (value) => (volume.factor = value)),
        );
        const rename = (name: string): void => {
          volume.name = name;
          factor.dataset.path = `volumes.${name}`;
        };
        return [field('Volume name', 'none', textInput(volume.name, rename)), factor];
      },
    ),
  );

function sweep(draft: Draft, catalog: Catalog): HTMLElement {
  const options = Object.values(catalog.estimators)
    .flatMap(Object.keys)
    .filter((name) => name !== 'label');
  const setting = draft.sweep?.setting ?? NO_SWEEP;
  const settings = select(
    [...new Set([NO_SWEEP, ...catalog.worldSettings, ...options, setting])],
    setting,
    update,
  );
  const values = textInput(draft.sweep?.values.join(', '), update);
  const toValue = (text: string): unknown => (/^(true|false)$/.test(text) ? text === 'true' : toNumber(text));
  function update(): void {
    values.disabled = settings.value === NO_SWEEP;
    const listed = values.value
      .split(/[,\s]+/)
      .filter(Boolean)
      .map(toValue);
    draft.sweep = values.disabled ? undefined : { setting: settings.value, values: listed };
  }
  values.disabled = !draft.sweep;
  return group(
    'Sweep',
    'sweep',
    'Repeats the study for each value of one setting.',
    h(
      'div',
      { class: 'fields wide' },
      field('Setting', 'sweep.setting', settings),
      field('Values', 'sweep.values', values, 'Separated by commas.'),
    ),
  );
}

/** Fields without a control still count, so the user must see them. */
function otherFields(draft: Draft, { defaults }: Catalog): HTMLElement | false {
  const others = Object.entries(draft)
    .filter(([name]) => !IN_FORM.includes(name) && !(name in defaults))
    .map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  return (
    others.length > 0 && h('p', { class: 'hint' }, `Also set, and editable as text: ${others.join(', ')}.`)
  );
}

export function studyForm(draft: Draft, catalog: Catalog): HTMLElement[] {
  const number = (label: string, name: string, hint: string): HTMLElement =>
    field(
      label,
      name,
      numberInput(draft[name], (value) => (draft[name] = value), catalog.defaults[name]),
      hint,
    );
  return [
    card(
      'What is compared',
      field(
        'Name',
        'name',
        textInput(draft.name, (text) => (draft.name = text || undefined), catalog.defaults.name),
      ),
      estimatorList(draft, catalog),
    ),
    card(
      'Where',
      subjectChips('market', draft, catalog),
      subjectChips('network', draft, catalog),
      volumes(draft),
    ),
    card(
      'How',
      h(
        'div',
        { class: 'fields' },
        number('Replications', 'replications', 'Of each case.'),
        number('Departures', 'departures', 'In a simulation.'),
        number('Burn-in', 'burnIn', 'Not measured.'),
        number('Seed', 'seed', 'Of all draws.'),
        field(
          'Availability',
          'availability',
          select(catalog.availability, draft.availability, (kind) => (draft.availability = kind)),
          'What estimators are told.',
        ),
        field(
          'Covariance',
          'covariance',
          select(catalog.covariance, draft.covariance, (form) => (draft.covariance = form)),
          'Of the filter and the bound.',
        ),
      ),
      sweep(draft, catalog),
      otherFields(draft, catalog),
    ),
  ];
}
