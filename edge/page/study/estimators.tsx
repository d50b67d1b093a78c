import { useState } from 'hono/jsx/dom';
import type { Catalog } from '../../components.js';
import { optionsOf, titleOf } from '../server/catalog.js';
import { type Fields, withField } from '../ui/document.js';
import { EditableList } from '../ui/editable-list.js';
import { ChoiceField, Group, TypedField } from '../ui/field.js';
import { inWords } from '../ui/format.js';
import { Button } from '../ui/layout.js';
import { NUMBER, VALUE } from '../ui/notation.js';
import type { DraftProps, EstimatorDraft } from './draft.js';

interface OptionProps {
  label: string;
  path: string;
  /** Its JSON Schema. */
  schema: Fields;
  value: unknown;
  onChange(value: unknown): void;
}

/** Left empty, an option keeps its default. */
function Option({ schema, ...field }: OptionProps) {
  const values = schema.type === 'boolean' ? [false, true] : (schema.enum as unknown[] | undefined);
  if (!values)
    return <TypedField {...field} notation={schema.anyOf ? VALUE : NUMBER} fallback={schema.default} />;
  return (
    <ChoiceField
      {...field}
      choices={'default' in schema ? values : [undefined, ...values]}
      value={field.value ?? schema.default}
      nameOf={(value) => String(value ?? 'default')}
    />
  );
}

interface EstimatorProps {
  choice: EstimatorDraft;
  path: string;
  types: string[];
  catalog: Catalog;
  onChange(choice: EstimatorDraft): void;
}

function Estimator({ choice, path, types, catalog, onChange }: EstimatorProps) {
  const [showsAll, setShowsAll] = useState(false);
  const options = optionsOf(choice.type, catalog);
  const isCommon = (name: string): boolean => catalog.commonOptions.includes(name);
  const names = Object.keys(options).sort((a, b) => Number(isCommon(a)) - Number(isCommon(b)));
  const bound = (name: string) => ({
    label: inWords(name),
    path: `${path}.${name}`,
    value: choice[name],
    onChange: (value: unknown) => onChange(withField(choice, name, value)),
  });

  function changeType(type: string): void {
    const kept = Object.entries(choice).filter(
      ([name]) => isCommon(name) && name in optionsOf(type, catalog),
    );
    onChange({ type, ...Object.fromEntries(kept) });
  }

  return (
    <div class="fields whole">
      <div class="whole">
        <ChoiceField
          label="Estimator"
          path={path}
          hint={catalog.descriptions.estimators[choice.type]?.summary}
          choices={types}
          value={choice.type}
          nameOf={(type) => titleOf(type, catalog)}
          onChange={changeType}
        />
      </div>
      <TypedField {...bound('label')} fallback={choice.type} />
      {names
        .filter((name) => showsAll || !isCommon(name) || name in choice)
        .map((name) => (
          <Option key={name} {...bound(name)} schema={options[name] as Fields} />
        ))}
      {names.some(isCommon) && (
        <Button kind="link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Fewer options' : 'More options'}
        </Button>
      )}
    </div>
  );
}

type Props = DraftProps & { catalog: Catalog };

const typesFor = ({ catalog, draft }: Props): string[] => [
  ...Object.keys(catalog.estimators),
  ...(draft.competitions.length > 0 ? catalog.referenceSystems : []),
];

export const Estimators = (props: Props) => (
  <Group
    label="Estimators"
    path="estimators"
    hint="All of them meet the same customers. An empty option keeps its default."
  >
    <EditableList<EstimatorDraft>
      items={props.draft.estimators}
      noun="estimator"
      create={() => ({ type: 'ukf' })}
      onChange={(estimators) => props.change({ estimators })}
      row={(choice, onChange, index) => (
        <Estimator
          choice={choice}
          path={`estimators[${index}]`}
          types={typesFor(props)}
          catalog={props.catalog}
          onChange={onChange}
        />
      )}
    />
  </Group>
);
