/**
 * The page's one script. In the editor it hands each action to the host, as `messages.ts` describes; in a browser it
 * copies and saves by itself. It is text because the content security policy names it by its hash.
 */
export const SCRIPT = String.raw`
'use strict';
const host = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

async function copy(text) {
  if (host) host.postMessage({ type: 'copy', text });
  else await navigator.clipboard.writeText(text);
}

function save(fileName, text) {
  // Without a byte-order mark, Excel reads a CSV file in the local code page.
  if (fileName.endsWith('.csv') && /[^\x00-\x7f]/.test(text)) text = '\ufeff' + text;
  if (host) return host.postMessage({ type: 'save', fileName, text });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function exportTable(button) {
  const bar = button.closest('.exports');
  const { fileName, texts } = JSON.parse(bar.querySelector('script').textContent);
  const { action, format } = button.dataset;
  if (action === 'save') return save(fileName + '.' + format, texts[format]);
  const status = bar.querySelector('[role=status]');
  status.textContent = await copy(texts[format]).then(() => 'Copied', () => 'The browser refused to copy. Save it instead.');
  setTimeout(() => { status.textContent = ''; }, 3000);
}

const tip = document.getElementById('tip');

// A point's figures, beside it and within the window. The browser's own tooltip is slow, and ignores the keyboard.
function showTip(point) {
  tip.hidden = !point;
  if (!point) return;
  const title = point.querySelector('title');
  if (title) point.setAttribute('aria-label', title.textContent);
  title?.remove();
  tip.textContent = point.getAttribute('aria-label');
  const box = point.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  tip.style.left = '0';
  const { offsetWidth: width, offsetHeight: height } = tip;
  const beside = [box.right + 6, box.left - 6 - width].find(left => left >= 0 && left + width <= clientWidth);
  const below = box.bottom + 6 + height <= clientHeight ? box.bottom + 6 : box.top - 6 - height;
  tip.style.left = (beside ?? Math.max(0, Math.min(box.left, clientWidth - width - 4))) + 'px';
  tip.style.top = Math.max(0, Math.min(beside === undefined ? below : box.top, clientHeight - height)) + 'px';
}

for (const type of ['mouseover', 'focusin']) document.addEventListener(type, ({ target }) => showTip(target.closest('.point')));
for (const type of ['mouseout', 'focusout']) document.addEventListener(type, () => showTip(null));
document.addEventListener('scroll', () => showTip(document.querySelector('.point:focus-visible')), true);

document.addEventListener('focusin', ({ target }) => {
  if (!target.matches('.point')) return;
  target.parentNode.querySelector('[tabindex="0"]').setAttribute('tabindex', '-1');
  target.setAttribute('tabindex', '0');
});

const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

// A chart is one stop for the Tab key, and the arrow keys move among its points.
document.addEventListener('keydown', event => {
  const point = event.target.closest('.point');
  if (!point || event.ctrlKey || event.altKey || event.metaKey) return;
  const step = STEPS[event.key];
  if (step) {
    const place = point.dataset.place.split(' ').map((at, axis) => Number(at) + step[axis]).join(' ');
    point.parentNode.querySelector('[data-place="' + place + '"]')?.focus();
  } else if (event.key === 'Enter' || event.key === ' ') point.dispatchEvent(new Event('click', { bubbles: true }));
  else return showTip(null);
  event.preventDefault();
});

// Takes over a newer page's content, and keeps what the reader has opened, scrolled and focused.
function adopt(html) {
  const [old, fresh] = [document, new DOMParser().parseFromString(html, 'text/html')].map(page => page.querySelector('main'));
  const CONTROLS = 'a, button, summary, .rows, .point';
  const nameOf = element => [element.closest('[data-table], [data-chart]') ?? old, element]
    .map(({ localName, dataset }) => [localName, dataset.table, dataset.chart, dataset.values, dataset.action, dataset.format, dataset.name]).join();
  const named = selector => new Map([...old.querySelectorAll(selector)].map(element => [nameOf(element), element]));
  const opened = [...named('details[open]').keys()];
  const scrolled = [...named('.rows')].map(([name, { scrollLeft, scrollTop }]) => [name, scrollLeft, scrollTop]);
  const [focused, pointed] = [document.hasFocus() && document.activeElement, !tip.hidden && old.querySelector('.point:hover')]
    .map(element => element && nameOf(element));
  const { scrollX, scrollY } = window;
  old.replaceChildren(...fresh.childNodes);
  const [folds, controls] = [named('details'), named(CONTROLS)];
  for (const name of opened) folds.get(name)?.setAttribute('open', '');
  for (const [name, left, top] of scrolled) controls.get(name)?.scrollTo(left, top);
  window.scrollTo(scrollX, scrollY);
  controls.get(focused)?.focus({ preventScroll: true });
  showTip(controls.get(pointed) ?? old.querySelector('.point:focus-visible'));
}

// A click is lost if its target goes between the press and the release, so a page waits for that, though not for ever.
let pressedAt = -Infinity;
let adopting;
document.addEventListener('pointerdown', () => { pressedAt = Date.now(); });
document.addEventListener('pointerup', () => { pressedAt = -Infinity; });
function adoptSoon(html) {
  clearTimeout(adopting);
  if (Date.now() - pressedAt < 2000) adopting = setTimeout(() => adoptSoon(html), 100);
  else adopt(html);
}

document.addEventListener('click', event => {
  const control = event.target.closest('[data-action]');
  if (!control) return;
  event.preventDefault();
  const { action, kind, name, values } = control.dataset;
  if (action === 'reveal') host?.postMessage({ type: 'reveal', kind, name: JSON.parse(name) });
  else if (action === 'set') host?.postMessage({ type: 'set', values: JSON.parse(values) });
  else if (action === 'recompute') host?.postMessage({ type: 'recompute' });
  else exportTable(control);
});

if (host) {
  window.addEventListener('message', ({ data }) => {
    if (data?.type === 'stale') document.getElementById('stale').hidden = !data.stale;
    else if (data?.type === 'page') adoptSoon(data.html);
  });
  host.postMessage({ type: 'ready' });
}
`;
