// What a user does in a VS Code window. Every step waits for what it needs to see, never for a fixed time.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PATIENCE_MS = 40_000;
const GLANCE_MS = 4000;

/** The editor draws spaces as no-break spaces. */
const loosely = text => new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/\s+/g, '\\s*'));

let filesMade = 0;

export class Workbench {
  static async open({ browser, url, folder }, { width = 1500, height = 900, scale = 1 } = {}) {
    const context = await browser.newContext({
      viewport: { width, height },
      deviceScaleFactor: scale,
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(url);
    await page.locator('.explorer-folders-view').waitFor({ state: 'attached' });
    return new Workbench(page, folder);
  }

  constructor(page, folder) {
    Object.assign(this, { page, folder, keyboard: page.keyboard });
  }

  close() {
    return this.page.context().close();
  }

  /** The editor drops a key or a click that comes while it redraws, so a step is repeated until it shows. */
  async insist(step, shows) {
    const deadline = Date.now() + PATIENCE_MS;
    for (let timeout = GLANCE_MS; ; timeout *= 2) {
      try {
        await step();
        return await shows?.waitFor({ timeout });
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }

  choice(label) {
    return this.page
      .locator('.quick-input-list .monaco-list-row')
      .filter({ has: this.page.locator('.label-name', { hasText: label }) })
      .first();
  }

  async quickly(query, label) {
    await this.insist(async () => {
      await this.keyboard.press('Escape');
      await this.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(query, { timeout: GLANCE_MS });
      await this.choice(label).click({ timeout: GLANCE_MS });
    });
  }

  command(name) {
    return this.quickly(`>${name}`, new RegExp(`^${loosely(name).source}$`));
  }

  async openFile(name) {
    await this.quickly(join(this.folder, name), name);
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
  }

  /** Writes a new file and opens it. */
  async openMarket(text) {
    const name = `market-${++filesMade}.auction`;
    writeFileSync(join(this.folder, name), text);
    await this.openFile(name);
    await this.lens('Compute prices').waitFor();
    return name;
  }

  /** Answers the editor's own file dialog. */
  async pickFile(path, shows) {
    const input = this.page.locator('.quick-input-box input');
    await this.choice('..').waitFor();
    await input.fill(path);
    await this.insist(async () => (await shows.isVisible()) || input.press('Enter'), shows);
  }

  async discardAll() {
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await this.command('View: Revert and Close Editor');
      await tabs.nth(open - 1).waitFor({ state: 'detached' });
    }
  }

  status(text) {
    return this.page.locator('.statusbar-item', { hasText: text }).first();
  }

  lens(title) {
    return this.page
      .locator('.codelens-decoration a', { hasText: typeof title === 'string' ? loosely(title) : title })
      .first();
  }

  /** Clicks a lens, and waits for what should follow. */
  async click(title, shows) {
    await this.lens(title).waitFor();
    await this.insist(async () => (await shows.isVisible()) || this.lens(title).click({ timeout: GLANCE_MS }), shows);
  }

  line(text) {
    return this.page.locator('.editor-instance .view-line', { hasText: loosely(text) }).first();
  }

  squiggle() {
    return this.page.locator('.squiggly-error').first();
  }

  hover(text) {
    return this.page.locator('.monaco-hover:visible', { hasText: text }).first();
  }

  /** Lines and columns count from 1. */
  async goTo(line, column = 1) {
    await this.quickly(`:${line}:${column}`, /Go to line/);
    await this.status(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** The place of a piece of a text, for `goTo`. */
  static placeOf(text, piece, skip = 0) {
    const lines = text.slice(0, text.indexOf(piece) + skip).split('\n');
    return [lines.length, lines.at(-1).length + 1];
  }

  /** A webview is an iframe inside an iframe. */
  report() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }
}
