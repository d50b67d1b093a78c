import { type PropsWithChildren, useRef, useState } from 'hono/jsx/dom';
import { type Action, useTask } from '../ui/hooks.js';
import { Button, Hint, Problem } from '../ui/layout.js';
import { pickSource, type Source, sourceOfDrop, sourceOfFile } from './source.js';

type Props = PropsWithChildren<{
  /** The name of the export that is open. */
  current?: string;
  opening: Action;
  onSource(source: Source): void;
}>;

/** Takes a file that is chosen, or dropped anywhere on the screen. */
export function DropZone({ current, opening, onSource, children }: Props) {
  const zone = useRef<HTMLElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);

  function drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    const source = event.type === 'drop' && sourceOfDrop(event.dataTransfer);
    if (source) onSource(source);
  }
  useTask((signal) => {
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, drag, { signal });
  }, []);
  useTask(() => opening.error && zone.current!.scrollIntoView({ block: 'nearest' }), [opening.error]);

  function choose(): void {
    if (!pickSource) return input.current!.click();
    pickSource().then(onSource, ({ name }: Error) => name === 'AbortError' || input.current!.click());
  }

  function takeChosen(): void {
    const [file] = input.current!.files!;
    // Otherwise choosing the same file again would go unnoticed.
    input.current!.value = '';
    if (file) onSource(sourceOfFile(file));
  }

  return (
    <section ref={zone} class={`card drop ${isOver ? 'over' : ''}`}>
      <div>
        <div>
          <strong>{current ?? 'Drop an export here'}</strong>
          <Hint>
            {current
              ? 'Drop a newer export here.'
              : 'CSV or .xlsx, with a row for each booking, or a history.'}
          </Hint>
        </div>
        <div class="actions">
          <input ref={input} type="file" hidden data-for="Choose a file" onInput={takeChosen} />
          <Button kind={current ? undefined : 'primary'} onClick={choose}>
            Choose a file
          </Button>
          {children}
        </div>
      </div>
      {opening.busy && <progress aria-label="Reading the file" />}
      <Problem>{opening.error?.message}</Problem>
    </section>
  );
}
