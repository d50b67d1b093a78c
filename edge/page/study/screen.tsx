import { ask } from '../server/api.js';
import { askCatalog } from '../server/catalog.js';
import type { Fields } from '../ui/document.js';
import { useLoad } from '../ui/hooks.js';
import { Loaded } from '../ui/loaded.js';
import { toDraft } from './draft.js';
import { StudyEditor } from './editor.js';
import { type Editing, keepDraft, keptDraft, mayReplace } from './kept-draft.js';
import { fromPreset } from './presets.js';

const FIRST_PRESET = 'quick';

async function open(runId: string | undefined, signal: AbortSignal) {
  const catalog = await askCatalog(signal);
  if (runId) {
    const study = await ask<Fields>(`runs/${runId}/study`, { signal });
    if (mayReplace(keptDraft())) keepDraft({ draft: toDraft(study, catalog.defaults), isEdited: false });
    // A reload then finds the draft, and not the run's study again.
    history.replaceState(null, '', '#/study');
  }
  const first: Editing = keptDraft() ?? fromPreset(FIRST_PRESET, catalog);
  return { catalog, first };
}

/** With a `runId`, it starts from the study of that run. */
export function StudyScreen({ runId }: { runId?: string }) {
  const opened = useLoad((signal) => open(runId, signal), []);
  return <Loaded from={opened} show={(props) => <StudyEditor {...props} />} />;
}
