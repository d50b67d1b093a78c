import { useState } from 'hono/jsx/dom';
import type { InputIssue } from '../../../../engine/support/input-error.js';
import type { DailyMarket } from '../../../../operations/daily/answer.js';
import { withField } from '../../ui/document.js';
import { ChoiceField, TypedField } from '../../ui/field.js';
import { MarksContext, useIssues } from '../../ui/issues.js';
import { Problem } from '../../ui/layout.js';
import { NUMBER } from '../../ui/notation.js';
import type { Override } from '../overrides.js';
import { useWording } from '../words.js';

/** As `forecast` has it. */
const MOST_FACTOR = 10;

function* issuesOf(effect: Override): Generator<InputIssue> {
  const { demand_factor: factor = 1, capacity = 1 } = effect;
  if (Object.keys(effect).length === 0) yield { field: '', message: 'Fill in at least one of the three.' };
  if (!(typeof factor === 'number' && factor >= 0 && factor <= MOST_FACTOR))
    yield { field: 'demand_factor', message: `Give a number from 0 to ${MOST_FACTOR}: 1.2 is a fifth more.` };
  if (!(Number.isInteger(capacity) && Number(capacity) > 0))
    yield { field: 'capacity', message: 'Give a whole number above 0.' };
}

/** What is to be otherwise on the selected dates. */
export function OverrideForm({
  classes,
  onAdd,
}: Pick<DailyMarket, 'classes'> & { onAdd(effect: Override): void }) {
  const say = useWording();
  const [effect, setEffect] = useState<Override>({});
  const issues = useIssues();
  const bound = (path: string) => ({
    path,
    value: effect[path],
    onChange: (value: unknown) => setEffect(withField(effect, path, value)),
  });

  function submit(event: Event): void {
    event.preventDefault();
    const found = [...issuesOf(effect)];
    issues.show(found, { focus: true });
    if (found.length > 0) return;
    onAdd(effect);
    setEffect({});
  }

  return (
    <form class="stack" aria-label="Override" ref={issues.ref} onSubmit={submit}>
      <h3>Override</h3>
      <div class="fields narrow">
        <MarksContext.Provider value={issues.marks}>
          <TypedField label="Demand ×" notation={NUMBER} {...bound('demand_factor')} />
          <TypedField label={say('Other seats')} notation={NUMBER} {...bound('capacity')} />
          <ChoiceField<unknown>
            label="Lowest class"
            choices={[undefined, ...classes.map(({ name }) => name)]}
            nameOf={(name) => String(name ?? 'any')}
            {...bound('lowest_class')}
          />
        </MarksContext.Provider>
      </div>
      <Problem>{issues.summary}</Problem>
      <div>
        <button>Add the override</button>
      </div>
    </form>
  );
}
