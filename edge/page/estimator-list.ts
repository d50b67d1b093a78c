import type { Catalog } from '../components.js';
import { button, type Child, h } from './dom.js';
import type { Draft, Fields } from './draft.js';
import { editableList } from './editable-list.js';
import { field, group, numberInput, select, textInput, toNumber } from './fields.js';
import { inWords } from './format.js';

type Choice = Draft['estimators'][number];

const UNSET = 'default';

/** A control for an option, from its JSON Schema. Left empty, the option keeps its default. */
function optionControl(choice: Choice, name: string, schema: Fields): HTMLElement {
  const change = (value: unknown): unknown => (choice[name] = value);
  const values = schema.type === 'boolean' ? [false, true] : (schema.enum as unknown[] | undefined);
  // An option that takes a word or a number needs a keyboard with letters.
  if (!values && schema.anyOf)
    return textInput(choice[name], (text) => change(toNumber(text)), schema.default);
  if (!values) return numberInput(choice[name], change, schema.default);
  return select(
    [...('default' in schema ? [] : [UNSET]), ...values.map(String)],
    String(choice[name] ?? schema.default),
    (text) => change(values.find((value) => String(value) === text)),
  );
}

export function estimatorList({ estimators }: Draft, catalog: Catalog): HTMLElement {
  const described = catalog.descriptions.estimators;
  const expanded = new WeakSet<Choice>();

  function row(choice: Choice, index: number, redraw: () => void): Child[] {
    const path = `estimators[${index}]`;
    const { label: _label, ...options } = catalog.estimators[choice.type];
    const isCommon = (name: string): boolean => catalog.commonOptions.includes(name);
    const shown = Object.keys(options)
      .filter((name) => !isCommon(name) || name in choice || expanded.has(choice))
      .sort((a, b) => Number(isCommon(a)) - Number(isCommon(b)));
    function changeType(type: string): void {
      const kept = Object.entries(choice).filter(([name]) => isCommon(name) && name !== 'label');
      estimators[index] = { type, ...Object.fromEntries(kept) };
      redraw();
    }
    function expand(): void {
      expanded.add(choice);
      redraw();
    }
    const label = textInput(choice.label, (text) => (choice.label = text || undefined), choice.type);
    const types = select(
      Object.keys(catalog.estimators),
      choice.type,
      changeType,
      (type) => `${type}: ${described[type]?.title}`,
    );
    return [
      h('div', { class: 'kind' }, field('Estimator', path, types, described[choice.type]?.summary)),
      field('Label', `${path}.label`, label),
      ...shown.map((name) =>
        field(inWords(name), `${path}.${name}`, optionControl(choice, name, options[name] as Fields)),
      ),
      !expanded.has(choice) && button('More options', expand, { class: 'link' }),
    ];
  }

  return group(
    'Estimators',
    'estimators',
    'All of them meet the same customers. An empty option keeps its default.',
    editableList(estimators, 'estimator', () => ({ type: 'ukf' }), row),
  );
}
