// Retakes the manual's pictures in a real VS Code.
// usage: node scripts/screenshots.mjs [FOLDER] [THEME]
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, startEditor } from '../client/test/editor/code-server.js';
import { Workbench } from '../client/test/editor/workbench.js';

const [folder = join(ROOT, 'docs', 'images'), theme = 'Default Light Modern'] = process.argv.slice(2);

const editor = await startEditor();
try {
  editor.configure({
    'workbench.colorTheme': theme,
    'security.workspace.trust.enabled': false,
    'breadcrumbs.enabled': false,
  });
  copyFileSync(join(ROOT, 'samples', 'licences.auction'), join(editor.folder, 'licences.auction'));
  const code = await Workbench.open(editor, { width: 1180, height: 700, scale: 1.5 });
  const take = async name => {
    await code.page.mouse.move(0, 0);
    await code.page.waitForTimeout(2000); // for scroll bars and tooltips to fade
    await code.page.screenshot({ path: join(folder, name) });
  };

  await code.openFile('licences.auction');
  await code.command('View: Close Primary Side Bar');
  await code.click('Compute prices', code.lens('Robust prices'));
  await code.click('Compute revenue', code.lens('of optimal'));
  await take('editor.png');

  await code.page.setViewportSize({ width: 1600, height: 900 });
  await code.command('PriceLens: Open report');
  await code.report().locator('section#revenue').waitFor();
  await take('report.png');
} finally {
  await editor.stop();
}
