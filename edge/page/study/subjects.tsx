import { useState } from 'hono/jsx/dom';
import type { Catalog } from '../../components.js';
import { Group, Tick } from '../ui/field.js';
import { FileButton, readFields } from '../ui/files.js';
import { inWords } from '../ui/format.js';
import { useAction } from '../ui/hooks.js';
import { Problem } from '../ui/layout.js';
import { type DraftProps, nameOfSubject, type Subject, type SubjectList } from './draft.js';

const HINTS: Record<SubjectList, string> = {
  markets: 'Each is one flight with its fares and its demand.',
  networks: 'In place of markets. Each is a set of legs whose seats several markets share.',
  competitions: 'In place of markets. Each is a set of airlines, and passengers who choose among them.',
};

/** The built-in markets, networks or competitions to tick, and a button that adds one from a file. */
export function Subjects({
  list,
  draft,
  change,
  catalog,
}: DraftProps & { list: SubjectList; catalog: Catalog }) {
  const ticked = draft[list];
  // One from a file stays on offer when it is unticked.
  const [seen, setSeen] = useState<Subject[]>([]);
  const offered = [...new Set([...catalog[list], ...seen, ...ticked])];
  const reading = useAction();

  function tick(subject: Subject, isOn: boolean): void {
    setSeen(offered);
    change({ [list]: offered.filter((each) => (each === subject ? isOn : ticked.includes(each))) });
  }

  /** A file that is added again takes the place of its earlier self. */
  async function add(file: File): Promise<void> {
    const subject = await readFields(file);
    const isOther = (each: Subject): boolean => nameOfSubject(each) !== nameOfSubject(subject);
    setSeen(offered.filter(isOther));
    change({ [list]: [...ticked.filter(isOther), subject] });
  }

  return (
    <Group label={inWords(list)} path={list} hint={HINTS[list]}>
      <div class="chips">
        {offered.map((subject) => (
          <Tick
            kind="chip"
            label={nameOfSubject(subject)}
            checked={ticked.includes(subject)}
            onChange={(isOn) => tick(subject, isOn)}
          />
        ))}
        <FileButton
          label={`Add ${list.slice(0, -1)} file`}
          onFile={(file) => reading.start(() => add(file))}
        />
      </div>
      <Problem>{reading.error?.message}</Problem>
    </Group>
  );
}
