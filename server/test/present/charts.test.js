import assert from 'node:assert/strict';
import { DOMParser, parseHTML } from 'linkedom';
import { version } from '../../../package.json';
import { exactly } from '../../src/numerics/figure';
import { reportData } from '../../src/present/data';
import { renderWithCharts } from '../../src/present/page';
import { marketOf } from '../support';
import { CHART_CASES, HARD_NAMES, reportOf } from './chart-cases';
import { group } from './fixtures';
import { hostedPage } from './hosted-page';

const SMALL = { items: ['north', 'south', 'east'], buyers: ['ann', 'bo'] };

function rendered(data, options) {
  const { page, charts } = renderWithCharts(data, { title: 'm.auction', ...options });
  const { document } = parseHTML(page);
  const texts = selector => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent.trim());
  return {
    page,
    charts,
    texts,
    tex: id => charts.get(`m-${id}-chart.tex`),
    svg: id => charts.get(`m-${id}-chart.svg`),
    labels: id => texts(`[data-chart=${id}] > .wide .label`),
    bars: id => texts(`[data-chart=${id}] > .wide rect title`),
  };
}

/** Identical items, with `priceOf` and `chanceOf` for each item and pricing. */
function seats(count, priceOf, chanceOf = () => 1) {
  const items = group('seat', count);
  const data = reportOf({ items, buyers: ['ann', 'bo'] }, { identicalItems: [[...items.keys()]] });
  data.welfare.pricings.forEach(({ prices, sold }, at) =>
    items.forEach((name, item) => ([prices[name], sold[name]] = [priceOf(item, at), exactly(chanceOf(item, at))])),
  );
  return data;
}

describe('what the report draws', () => {
  it('labels the figures in which pricings differ, and words the rest', () => {
    const data = reportOf(SMALL);
    const [first, second] = data.welfare.pricings;
    data.welfare.pricings = [first, { ...second, welfare: first.welfare }, { ...first, name: 'tuned' }];
    const { texts, bars, svg } = rendered(data);
    assert.deepEqual(bars('pricings'), ['log-log, tuned: 10.0 (74%)', 'reserve: 9.50 (71%)']);
    assert.equal(
      texts('#pricings > p')[1],
      'Every pricing earns welfare 13.0 (97%). Every pricing earns revenue 8.00. The log-log and tuned prices are the same.',
    );
    assert.match(svg('pricings'), /Every pricing earns welfare 13\.0/);
    assert.equal(texts('[data-table=pricings] tbody tr').length, 3);
  });

  it('does not call figures equal that only read alike', () => {
    const data = reportOf(SMALL);
    data.welfare.pricings[1].welfare = exactly(13.001);
    assert.match(rendered(data).texts('#pricings > p')[1], /welfare 13\.0 \(97%\), to the digits shown\./);
  });

  it('finds the identical items of a market', () => {
    const market = marketOf('items seat[1..3], box\nbuyer fan = unit_demand { seat: 1, box: 2 }');
    assert.deepEqual(reportData(market, {}).identicalItems, [[0, 1, 2], [3]]);
  });

  it('shows identical items as one, and still exports each', () => {
    const { bars, texts, charts } = rendered(seats(256, (_, pricing) => 2 + pricing));
    assert.deepEqual(bars('prices'), ['log-log: 2.00', 'reserve: 3.00']);
    assert.deepEqual(texts('[data-table=prices] tbody td'), ['seat[1..256]', '2.00', '3.00']);
    assert.equal(JSON.parse(JSON.parse(texts('[data-table=prices] script')[0]).texts.json).rows.length, 256);
    assert.ok(texts('#prices > p').includes('Under every pricing, the chance that each item is sold is 100%.'));
    assert.ok(!charts.has('m-chance-sold-chart.svg'));
  });

  it('keeps identical items apart if their figures differ, however little', () => {
    const priceOf = (item, pricing) => (pricing === 1 && item === 3 ? 2.000001 : item > 5 ? 3 : 2);
    const { labels, texts } = rendered(seats(8, priceOf, item => (item === 0 ? 1 : 0.5)));
    assert.deepEqual(labels('prices'), ['seat[1..3],seat[5..6]', 'seat[4]', 'seat[7..8]']);
    assert.equal(labels('chance-sold')[0], 'seat[1]');
    assert.deepEqual(texts('[data-table=prices] tbody .name'), ['seat[1..3]', 'seat[4]', 'seat[5..6]', 'seat[7..8]']);
  });

  it('calls a pooled chance a mean, and gives its range', () => {
    const exact = rendered(
      seats(
        101,
        () => 2,
        item => item / 100,
      ),
    );
    assert.match(
      exact.texts('#prices > p')[1],
      /^Under every pricing, the items' chances have mean 50% \(0% to 100%\)\./,
    );
    const sampled = rendered(CHART_CASES['identical items']());
    assert.match(sampled.texts('#prices > p')[0], /mean ≈\s50% \(≈\s10% to ≈\s90%\)/);
    const differing = rendered(
      seats(
        101,
        () => 2,
        (item, pricing) => (pricing === 0 ? item / 100 : 1),
      ),
    );
    assert.deepEqual(differing.bars('chance-sold'), ['log-log: mean 50% (0% to 100%)', 'reserve: 100%']);
  });

  it('gives the range of chances that are too close to draw', () => {
    const { texts } = rendered(
      seats(
        2,
        () => 2,
        item => 1 - item / 1000,
      ),
    );
    assert.equal(
      texts('#prices > p')[1],
      'Under every pricing, the chance that each item is sold is from 99.9% to 100%.',
    );
  });

  it('defines each name that it shows', () => {
    const data = reportOf(SMALL);
    const names = ['balanced', 'safest', 'tuned', 'complete-information'];
    data.welfare.pricings.push(...names.map(name => ({ ...data.welfare.pricings[0], name })));
    const { texts } = rendered(data);
    const defined = {
      header: ['Welfare', 'Optimum', 'log-log', 'median-aspe'],
      '#guarantees': ['Certificate', 'Floor', 'Worst case'],
      '#pricings': ['log-log', 'reserve', 'Guarantee', ...names],
      '#revenue': ['rspm', 'tuned-aspe', 'item-prices', 'bundle', 'vcg', 'item-myerson', 'Rev'],
      '#ladder': ['Ladder', 'Rung', 'f(q)', 'Certificate'],
    };
    for (const [part, terms] of Object.entries(defined))
      for (const term of terms) assert.ok(texts(`${part} .glossary dt`).includes(term), term);
    assert.ok(texts('.glossary dd').every(meaning => meaning !== ''));
  });
});

describe('a saved chart', () => {
  for (const [name, dataOf] of Object.entries(CHART_CASES)) {
    it(`stands alone, with ${name}`, () => {
      const { charts } = rendered(dataOf(), { editor: { stale: false } });
      assert.ok(charts.size > 0);
      for (const [file, text] of charts) {
        assert.doesNotMatch(text, /NaN|undefined|Infinity|var\(/, file);
        if (file.endsWith('.tex')) assert.match(text, /^[ -~\n]*$/, file);
        else {
          assert.doesNotMatch(
            text,
            /currentColor|data-|tabindex|style|[^\n\P{Cc}]|\uffff|&(?!#\d+;|amp;|lt;|gt;)/u,
            file,
          );
          assert.match(text, /^<\?xml .*\n<svg xmlns="http:\/\/www\.w3\.org\/2000\/svg"[^>]* font-family=/, file);
        }
      }
    });
  }

  it('is what its buttons save', () => {
    const { page, svg, tex } = rendered(reportOf(SMALL), { editor: { stale: false } });
    const { all, click } = hostedPage(page);
    const press = format => click(all(`[aria-label="Save Revenue as ${format}"]`)[0]);
    assert.deepEqual(press('SVG'), { type: 'save', fileName: 'm-revenue-chart.svg', text: svg('revenue') });
    assert.deepEqual(press('pgfplots'), { type: 'save', fileName: 'm-revenue-chart.tex', text: tex('revenue') });
  });

  it('marks estimates and bounds in both formats', () => {
    const { svg, tex } = rendered(CHART_CASES.estimates());
    for (const mark of ['≈ 13.0 ± 0.7', 'at least ≈ 10.0', 'confidence interval', 'its 95% interval', 'error-bars'])
      assert.ok(svg('guarantees').includes(mark), mark);
    for (const mark of ['$\\approx$ 13.0 $\\pm$ 0.7', 'at least $\\approx$ 10.0', '[interval] (12.35,6) -- (13.65,6)'])
      assert.ok(tex('guarantees').includes(mark), mark);
    assert.match(tex('revenue'), /fill=plbenchmark!25\] coordinates \{\(9\.4,7\)\}[^]*\{at most 9\.40\}/);
    assert.doesNotMatch(rendered(reportOf(SMALL)).tex('guarantees'), /approx|\[interval\]/);
  });

  it('says so if it is a first estimate', () => {
    const data = reportOf({ ...SMALL, sampled: true });
    const { svg, tex } = rendered({ ...data, welfare: { ...data.welfare, pending: 'prices' } });
    for (const text of [svg('prices'), tex('guarantees')]) assert.match(text, /A first estimate/);
  });

  it('scales coordinates that TeX could not hold, and labels the true values', () => {
    const source = rendered(CHART_CASES['values of 1e12']()).tex('guarantees');
    assert.match(
      source,
      /x stands for x \* 1e\+13[^]*xmax=1\.3375,\s+xtick=\{0,0\.\d,.*\s+xticklabels=\{\{\{0\}\},\{\{\de12\}\}/,
    );
  });

  it('keeps names as text', () => {
    const { svg, tex } = rendered(CHART_CASES['hard names']());
    const shown = [...new DOMParser().parseFromString(svg('prices'), 'image/svg+xml').querySelectorAll('.label')];
    assert.deepEqual(shown.map(label => label.textContent).slice(0, -1), HARD_NAMES.slice(0, -1));
    for (const name of ['a\\_b\\%c$\\$$d', '\\textbackslash{}end\\{axis\\}', '{[}U+6771{]}', '{\\"{U}}n{\\"{\\i}}-{}-'])
      assert.ok(tex('prices').includes(name), name);
  });

  it('has a file name of its own, however alike two buyers are', () => {
    const data = reportOf(SMALL);
    const games = ['a b', 'A/b'].map(buyer => ({ ...data.games[0], buyer }));
    const names = [...rendered({ ...data, games }).charts.keys()].filter(name => /game.*svg/.test(name));
    assert.deepEqual(names, ['m-game-a-b-chart.svg', 'm-game-A-b-chart-2.svg']);
  });
});

describe('the end of the report', () => {
  const ending = (text, options, set) =>
    rendered(reportOf(SMALL, { source: { text, options: { seed: 7, method: 'auto', ...options } }, set })).texts;

  it('has what a reader needs to repeat the run', () => {
    const texts = ending('items a\r\n\t# </pre> \u001b', { samples: 50, threads: 3 }, { n: '1/3' });
    assert.deepEqual(texts('section:last-child pre'), ['items a\n\t# </pre> \\u001b']);
    const [set, ...rest] = texts('#source dd');
    assert.match(set, /^n = 1\/3/);
    assert.match(rest.pop(), /^Paul Dütting, .*arXiv:2004\.09784/);
    assert.deepEqual(rest, [`PriceLens ${version}`, '7', 'auto', '50']);
  });

  it('cuts a huge file between lines, and says so', () => {
    const texts = ending('let x = 1234567\n'.repeat(1e5));
    assert.match(texts('#source .aside')[0], /1,600,000 characters\. Only the first 100,000/);
    assert.match(texts('#source pre')[0], /1234567$/);
  });
});
