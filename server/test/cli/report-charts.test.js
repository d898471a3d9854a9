import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { pricelens, scratchFolder } from './support';

const MARKET = `let n = 2 in { 1, 2, 3 }
items seat[1..2]
buyer fan[1..n] = uniform { 1, 3 } * unit_demand { *: 1 }
settings { seed: 5 }
`;

describe('charts from the command line', () => {
  const scratch = scratchFolder();
  before(() => build());

  it('writes each chart of a report in both formats, and ends the page with its source', () => {
    const [market, page, folder] = [scratch.write('m.auction', MARKET), scratch.path('m.html'), scratch.path('a/b')];
    const { status, stdout } = pricelens(['report', market, '-o', page, '--charts', folder, '--zeta', '0.1', '--json']);
    assert.equal(status, 0);
    for (const chart of ['guarantees', 'sweep-n-shares']) {
      assert.match(readFileSync(join(folder, `m-${chart}-chart.svg`), 'utf8'), /^<\?xml/);
      assert.match(readFileSync(join(folder, `m-${chart}-chart.tex`), 'utf8'), /\\end\{document\}\n$/);
    }
    const markup = readFileSync(page, 'utf8');
    assert.equal(readdirSync(folder).length, 2 * markup.match(/<figure /g).length);
    assert.match(markup, /settings \{ seed: 5 \}[^]*Seed<\/dt>\s*<dd>5<[^]*Zeta<\/dt>\s*<dd>0\.1</);
    const fields = 'buyers games items marketGame notes revenue schema sweep welfare';
    assert.equal(Object.keys(JSON.parse(stdout)).sort().join(' '), fields);
  });

  it('refuses a folder that is a file', () => {
    const market = scratch.write('m.auction', MARKET);
    const { status, stderr } = pricelens(['report', market, '-o', '-', '--charts', market]);
    assert.equal(status, 2);
    assert.match(stderr, /it is a file\. Give --charts a folder/);
  });

  it('writes a sweep as pgfplots source', () => {
    const output = scratch.path('sweep.tex');
    assert.equal(
      pricelens(['sweep', scratch.write('m.auction', MARKET), '--pricing', 'log-log', '-o', output]).status,
      0,
    );
    assert.equal(readFileSync(output, 'utf8').match(/\\begin\{tikzpicture\}/g).length, 2);
  });
});
