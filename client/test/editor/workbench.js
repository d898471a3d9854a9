// What a user does in a VS Code window. Each step is taken once, and waits for what it needs to see.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PATIENCE_MS = 40_000;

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
    // The palette learns of an extension's commands some time after the window is drawn. A lens shows that it has.
    const code = new Workbench(page, folder);
    const name = code.writeMarket('items a\nbuyer b = additive { a: 1 }\n');
    await code.preview(name);
    await code.lens('Compute prices').waitFor();
    await code.discardAll();
    rmSync(join(folder, name));
    return code;
  }

  constructor(page, folder) {
    Object.assign(this, { page, folder, keyboard: page.keyboard });
  }

  close() {
    return this.page.context().close();
  }

  choice(label) {
    return this.page
      .locator('.quick-input-list .monaco-list-row')
      .filter({ has: this.page.locator('.label-name', { hasText: label }) })
      .first();
  }

  /** Types into the palette, and takes the entry that comes up first. */
  async quickly(query, label) {
    await this.keyboard.press('F1');
    await this.page.locator('.quick-input-box input').fill(query);
    await this.choice(label).and(this.page.locator('.focused')).waitFor();
    await this.keyboard.press('Enter');
  }

  command(name) {
    return this.quickly(`>${name}`, new RegExp(`^${loosely(name).source}$`));
  }

  async openFile(name) {
    await this.quickly(join(this.folder, name), name);
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
  }

  /** Results are kept by meaning, so each file gets a seed of its own. Returns its name. */
  writeMarket(text) {
    const name = `market-${++filesMade}.auction`;
    writeFileSync(join(this.folder, name), `${text}settings { seed: ${filesMade} }\n`);
    return name;
  }

  async openMarket(text) {
    const name = this.writeMarket(text);
    await this.openFile(name);
    await this.lens('Compute prices').waitFor();
    return name;
  }

  /** One click in the explorer, which opens a file in the preview tab. */
  async preview(name) {
    await this.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).click();
    await this.tab(name).waitFor();
  }

  /** Answers the editor's own dialog for opening or saving a file. */
  async pickFile(path) {
    const input = this.page.locator('.quick-input-box input');
    await this.choice('..').waitFor();
    await this.page.locator('.quick-input-progress.done').waitFor({ state: 'attached' });
    await input.fill(path);
    await input.press('Enter');
  }

  tab(name) {
    return this.page.locator('.tabs-container .tab', { hasText: name }).first();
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
    await this.lens(title).click();
    await shows.waitFor();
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

  /** The lenses that the editor's right edge cuts off. */
  cutLenses() {
    return this.page
      .locator('.codelens-decoration a')
      .evaluateAll(links =>
        links
          .filter(
            link => link.getBoundingClientRect().right > link.closest('.monaco-editor').getBoundingClientRect().right,
          )
          .map(link => link.textContent),
      );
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
