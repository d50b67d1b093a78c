import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { assert, onTestFinished } from 'vitest';
import { launchBrowser } from '../../helpers/browser.js';
import { Client } from '../../helpers/edge/client.js';
import { Hosts } from '../../helpers/edge/hosts.js';

export const TOKEN = 'a-token-for-tests';
export const DESK = { width: 1280, height: 900 };
export const PHONE = { width: 360, height: 740 };

/** The one server and the one Chromium that all tests of the page share. */
export class Site {
  readonly hosts = new Hosts();
  api: Client;
  private browser: Browser;

  async start() {
    const [server, browser] = await Promise.all([this.hosts.serve([], TOKEN), launchBrowser()]);
    this.api = new Client(server.url, { Authorization: `Bearer ${TOKEN}` });
    this.browser = browser;
  }

  close = () => Promise.all([this.browser?.close(), this.hosts.close()]);

  /** The answer of an operation, as a script gets it. */
  async operate(path: string, parts: Record<string, string>) {
    const body = new FormData();
    for (const [name, part] of Object.entries(parts)) body.set(name, new Blob([part]));
    return (await this.api.send(`/v1/${path}`, { method: 'POST', body })).json();
  }

  /** Writes a file for the user to choose. */
  file(name: string, content: string | Uint8Array) {
    const path = join(this.hosts.folder, name);
    writeFileSync(path, content);
    return path;
  }

  /** With empty storage. It fails its test if the page throws, breaks its own policy, or turns to another site. */
  async open(hash: string, { viewport = DESK, signedIn = true, script = '' } = {}) {
    const page = await this.browser.newPage({ viewport, reducedMotion: 'reduce' });
    const faults: string[] = [];
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => message.text().includes('Content Security') && faults.push(message.text()),
    );
    page.on('request', (request) => request.url().includes(this.api.url) || faults.push(request.url()));
    onTestFinished(() => page.close().then(() => assert.deepEqual(faults, [])));
    if (signedIn)
      await page.addInitScript(
        `if (window === top) { sessionStorage['fareloop-token'] = '${TOKEN}'; ${script} }`,
      );
    await page.goto(`${this.api.url}/${hash}`);
    return new User(page);
  }
}

/** What a user can do and see. */
export class User {
  constructor(readonly page: Page) {}

  control = (label: string) => this.page.getByLabel(label, { exact: true });
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  press = (name: string | RegExp) => this.button(name).click();
  follow = (name: string | RegExp) => this.page.getByRole('link', { name }).first().click();
  unfold = (summary: string | RegExp) => this.page.locator('summary', { hasText: summary }).click();
  pick = (label: string, choice: string) => this.control(label).selectOption({ label: choice });
  give = (button: string, path: string) =>
    this.page.locator(`input[data-for="${button}"]`).setInputFiles(path);
  text = (text: string | RegExp) =>
    this.page.getByText(text, { exact: true }).filter({ visible: true }).first();
  sees = (text: string | RegExp) => this.text(text).waitFor();
  width = () => this.page.evaluate(() => document.documentElement.scrollWidth);

  async fill(values: Record<string, string>) {
    for (const [label, value] of Object.entries(values)) await this.control(label).fill(value);
  }

  async runId() {
    await this.page.waitForURL(/#\/runs\/./);
    return this.page.url().split('/').at(-1);
  }

  /** Does `action`, and answers the question that it brings up. */
  async answering(yes: boolean, action: () => Promise<unknown>) {
    const asked = this.page
      .waitForEvent('dialog')
      .then((dialog) => (yes ? dialog.accept() : dialog.dismiss()));
    await Promise.all([asked, action()]);
  }

  async forecast() {
    await Promise.all([this.page.waitForResponse(/dailies/), this.press('Forecast')]);
    await this.page.locator('.answer:not(.stale)').waitFor();
  }

  async download(button: string) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    return readFileSync(await download.path(), 'utf8');
  }

  async drop(name: string, content: string | Uint8Array) {
    await this.page.locator('.drop').evaluate(
      (zone, [fileName, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(bytes), (char) => char.charCodeAt(0))], fileName),
        );
        zone.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, Buffer.from(content).toString('base64')],
    );
  }

  /** What a screen reader says of a control that is marked as wrong. */
  async complaintAt(label: string) {
    const marked = this.control(label).and(this.page.locator('[aria-invalid=true]'));
    const [id] = (await marked.getAttribute('aria-describedby')).split(' ');
    return this.page.locator(`[id="${id}"]`).textContent();
  }

  /** Whether a text can be read without scrolling, with nothing on top of it. */
  isInView = (text: string | RegExp) =>
    this.text(text).evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });

  async tabTo(text: string) {
    const isThere = () => this.page.evaluate((wanted) => document.activeElement.textContent === wanted, text);
    for (let presses = 0; presses < 100 && !(await isThere()); presses++)
      await this.page.keyboard.press('Tab');
    assert(await isThere(), `the Tab key does not reach ${text}`);
  }
}
