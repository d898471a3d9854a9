// Retakes the manual's pictures in a real VS Code.
// usage: node scripts/screenshots.mjs [FOLDER] [THEME]
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, startEditor } from '../client/test/editor/code-server.js';
import { Workbench } from '../client/test/editor/workbench.js';

const SAMPLE = 'flea-market.auction';
const [folder = join(ROOT, 'docs', 'images'), theme = 'Default Light Modern'] = process.argv.slice(2);

const editor = await startEditor();
try {
  editor.configure({
    'workbench.colorTheme': theme,
    'security.workspace.trust.enabled': false,
    'breadcrumbs.enabled': false,
  });
  copyFileSync(join(ROOT, 'samples', SAMPLE), join(editor.folder, SAMPLE));
  const code = await Workbench.open(editor, { width: 900, height: 660, scale: 1.5 });
  const take = async name => {
    await code.page.mouse.move(0, 0);
    await code.page.waitForTimeout(2000); // for scroll bars and tooltips to fade
    await code.page.screenshot({ path: join(folder, name) });
  };

  await code.openFile(SAMPLE);
  await code.command('View: Close Primary Side Bar');
  await code.click('Compute prices', code.lens('Robust'));
  await code.click('Compute revenue', code.lens(/^Revenue\s\d/));
  await take('editor.png');

  // The report beside the file, just after the dealer's value for the lamp has gone from 4 to 7.
  await code.page.setViewportSize({ width: 1340, height: 800 });
  await code.click('Open report', code.report().locator('section#market-game'));
  await code.goTo(...Workbench.placeOf(readFileSync(join(editor.folder, SAMPLE), 'utf8'), 'lamp: 4', 6));
  await code.keyboard.press('Shift+ArrowRight');
  await code.keyboard.press('7');
  await code.report().locator('p.answer', { hasText: 'welfare 20.0' }).waitFor();
  await code.report().getByRole('link', { name: 'Pricings compared' }).click();
  await take('report.png');
} finally {
  await editor.stop();
}
