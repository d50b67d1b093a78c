import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { optimize } from '../../index.js';
import { chromiumPath, launchBrowser } from '../../test/helpers/browser.js';
import { fromRoot } from '../../test/helpers/command.js';

const SCRIPT = `import { optimize } from './index.js';
document.body.textContent = JSON.stringify(await optimize('connection', { control: 'decomposition', simulate: 20 }));`;
const PAGE = `<script type="importmap">{"imports": {"highs": "/highs.mjs"}}</script><script type="module" src="/bundle.js"></script>`;

test.skipIf(!chromiumPath)('a page that maps the name highs gets the same plan as Node', async () => {
  const { outputFiles } = await build({
    stdin: { contents: SCRIPT, resolveDir: fromRoot('') },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route('**/', (route) => route.fulfill({ contentType: 'text/html', body: PAGE }));
  await page.route('**/bundle.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: outputFiles[0].text }),
  );
  for (const [name, contentType] of [
    ['highs.mjs', 'text/javascript'],
    ['highs.wasm', 'application/wasm'],
  ])
    await page.route(`**/${name}`, (route) =>
      route.fulfill({ contentType, path: fromRoot(`node_modules/highs/build/${name}`) }),
    );
  await page.goto('http://localhost/', { waitUntil: 'commit' });
  const shown = await page.getByText('upperBound').textContent({ timeout: 120_000 });
  expect(JSON.parse(shown!)).toEqual(
    await optimize('connection', { control: 'decomposition', simulate: 20 }),
  );
});
