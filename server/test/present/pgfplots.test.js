import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { renderWithCharts } from '../../src/present/page';
import { CHART_CASES, LARGEST_CASES } from './chart-cases';

const PICTURE = /\\begin\{tikzpicture\}[^]*\\end\{tikzpicture\}/;

function sourcesOf(data) {
  return [...renderWithCharts(data, { title: 'm' }).charts].filter(([name]) => name.endsWith('.tex'));
}

describe('charts as pgfplots source @slow', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'pricelens-tex-'))));
  after(() => rmSync(folder, { recursive: true }));

  /** Returns the number of pages. */
  function compile(name, source) {
    writeFileSync(join(folder, 'chart.tex'), source);
    const flags = ['-interaction=batchmode', '-halt-on-error', '-no-shell-escape'];
    const { error, status } = spawnSync('pdflatex', [...flags, 'chart.tex'], { cwd: folder });
    assert.ok(!error, 'pdflatex is missing. Install texlive-latex-base and texlive-pictures.');
    const log = readFileSync(join(folder, 'chart.log'), 'latin1');
    assert.equal(status, 0, `${name}: ${/^![^]{0,400}/m.exec(log)}`);
    // A bitmap font would mean a character that the basic fonts lack.
    assert.doesNotMatch(log, /Missing character|pgfplots Warning|\.\d+pk>/, name);
    return Number(/Output written on chart\.pdf \((\d+) page/.exec(log)[1]);
  }

  for (const [name, dataOf] of Object.entries(CHART_CASES)) {
    it(`compiles every chart with ${name}`, () => {
      const sources = sourcesOf(dataOf());
      assert.ok(sources.length > 0);
      for (const [file, source] of sources) assert.equal(compile(file, source), 1, file);
    });
  }

  for (const [name, dataOf] of Object.entries(LARGEST_CASES)) {
    it(`fits ${name} in TeX's memory`, () => {
      const [largest] = sourcesOf(dataOf()).sort(([, a], [, b]) => b.length - a.length);
      compile(...largest);
    });
  }

  it('needs only the package when its pictures are pasted into a paper', () => {
    const pictures = ['estimates', 'a sweep', 'a sweep of two parameters']
      .flatMap(name => sourcesOf(CHART_CASES[name]()))
      .map(
        ([, source]) =>
          `\\begin{figure}\\centering\n${PICTURE.exec(source)}\n\\caption{A chart}\\end{figure}\\clearpage`,
      );
    const preamble = '\\documentclass[12pt]{article}\\usepackage{pgfplots}\\pgfplotsset{compat=newest}';
    assert.equal(
      compile('paper', `${preamble}\\begin{document}${pictures.join('\n')}\\end{document}`),
      pictures.length,
    );
  });
});
