import type { Run } from '../../run.js';
import { request } from '../server/api.js';
import { save } from '../ui/files.js';
import { fileSize } from '../ui/format.js';
import { useAction, useLoad } from '../ui/hooks.js';
import { Button, Card, Problem } from '../ui/layout.js';
import { ReportFrame } from '../ui/report-frame.js';

/** A link could not carry the token, so files are fetched. */
const fetchArtifact = async ({ id }: Run, name: string, signal?: AbortSignal): Promise<Blob> =>
  (await request(`runs/${id}/artifacts/${name}`, { signal })).blob();

export function Downloads({ run }: { run: Run }) {
  const action = useAction();
  const download = (name: string): void =>
    action.start(async () => save(name.split('/').at(-1)!, await fetchArtifact(run, name)));
  const files = run.artifacts.toSorted((a, b) => Number(a.name.includes('/')) - Number(b.name.includes('/')));
  return (
    <Card title="Downloads">
      <Problem>{action.error?.message}</Problem>
      <ul class="downloads">
        {files.map(({ name, bytes }) => (
          <li>
            <Button kind="link" onClick={() => download(name)}>
              {name}
            </Button>
            <small>{fileSize(bytes)}</small>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function Report({ run }: { run: Run }) {
  const { value, error } = useLoad(
    async (signal) => (await fetchArtifact(run, 'report.html', signal)).text(),
    [],
  );
  return <div>{value ? <ReportFrame html={value} /> : <Problem>{error?.message}</Problem>}</div>;
}
