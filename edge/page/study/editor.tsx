import { useMemo, useState } from 'hono/jsx/dom';
import { stringify } from 'yaml';

import type { Catalog } from '../../components.js';
import { issuesOf, newKey } from '../server/api.js';
import { ServerStatus } from '../server/status.js';
import { Field, valueOf, VERBATIM } from '../ui/field.js';
import { readFields } from '../ui/files.js';
import { pause, useAction, useTask } from '../ui/hooks.js';
import { MarksContext, useIssues } from '../ui/issues.js';
import { Button, Card, Heading } from '../ui/layout.js';
import { toDraft, toStudy } from './draft.js';
import { StudyForm } from './form.js';
import { type Editing, keepDraft, mayReplace } from './kept-draft.js';
import { Launch } from './launch.js';
import { fromPreset, Presets } from './presets.js';
import { type Size, sizeStudy, startRun, TEXT_PATH } from './submit.js';

const StudyText = ({ text, onChange }: { text: string; onChange(text: string): void }) => (
  <Card title="Study">
    <Field
      label="JSON or YAML"
      path={TEXT_PATH}
      hint="Takes every field of a study file."
      control={(ties) => (
        <textarea
          {...ties}
          {...VERBATIM}
          rows={26}
          value={text}
          onInput={(event) => onChange(valueOf(event))}
        />
      )}
    />
  </Card>
);

export function StudyEditor({ catalog, first }: { catalog: Catalog; first: Editing }) {
  const [editing, setEditing] = useState(first);
  const [size, setSize] = useState<Size | undefined>(undefined);
  const issues = useIssues();
  const action = useAction((error) => issues.show(issuesOf(error), { focus: true }));
  const key = useMemo(newKey, [editing]);
  const { draft, text } = editing;

  function replace(next: Editing): void {
    keepDraft(next);
    setEditing(next);
  }
  const edit = (changed: Partial<Editing>): void => replace({ ...editing, ...changed, isEdited: true });

  useTask(
    async (signal) => {
      if (!(await pause(signal))) return;
      const outcome = await sizeStudy(editing, signal).catch((error: Error) => error);
      if (signal.aborted) return;
      setSize(outcome instanceof Error ? undefined : outcome);
      issues.show(outcome instanceof Error ? issuesOf(outcome) : []);
    },
    [editing],
  );

  async function start(signal: AbortSignal): Promise<void> {
    const run = await startRun(editing, key);
    if (signal.aborted) return;
    keepDraft({ ...editing, isEdited: false });
    location.hash = `#/runs/${run.id}`;
  }

  /** The form can hold only a valid study. */
  async function leaveText(signal: AbortSignal): Promise<void> {
    try {
      await sizeStudy(editing, signal);
    } catch (error) {
      if (signal.aborted || !confirm('The text is not a valid study. Discard it?')) throw error;
      return replace({ ...editing, text: undefined });
    }
    const study = await readFields(new File([text!], 'The text'));
    replace({ ...editing, draft: toDraft(study, catalog.defaults), text: undefined });
  }

  const toggleText = (): void =>
    text === undefined ? replace({ ...editing, text: stringify(toStudy(draft)) }) : action.start(leaveText);

  return (
    <div>
      <Heading title="New study">
        Let demand estimators steer the fares, and measure their error against the best possible and in
        revenue lost. Your draft is kept in this browser.
      </Heading>
      <ServerStatus />
      <Presets
        catalog={catalog}
        chosen={editing.preset}
        onChoose={(preset) => mayReplace(editing) && replace(fromPreset(preset, catalog))}
      />
      {/* Enter in a field must not start a run, so nothing submits this form. */}
      <form class="split" ref={issues.ref} onSubmit={(event) => event.preventDefault()}>
        <MarksContext.Provider value={issues.marks}>
          {text === undefined ? (
            <StudyForm
              draft={draft}
              catalog={catalog}
              change={(fields) => edit({ draft: { ...draft, ...fields } })}
            />
          ) : (
            <StudyText text={text} onChange={(typed) => edit({ text: typed })} />
          )}
        </MarksContext.Provider>
        <Launch size={size} problem={issues.summary}>
          <Button kind="primary" onClick={() => action.start(start)}>
            Start the run
          </Button>
          <Button onClick={toggleText}>{text === undefined ? 'Edit as text' : 'Back to the form'}</Button>
        </Launch>
      </form>
    </div>
  );
}
