/**
 * Keeps what the reader has opened and scrolled to, across new pages and reloads. A part that a page lacks is not
 * forgotten, since it may only be waiting for its figures.
 */
export const PLACE = String.raw`
const NAMING = ['table', 'chart', 'fold', 'values', 'action', 'format', 'name', 'control'];

// The same for an element and for the one that takes its place in a newer page.
function nameOf(element) {
  const parts = [];
  for (let part = element; part && part !== main; part = part.parentElement?.closest('section, [data-table], [data-chart], [data-fold]'))
    parts.push(part.localName, part.id, ...NAMING.map(key => part.dataset[key]));
  return parts.join();
}

function named(selector) {
  return new Map([...main.querySelectorAll(selector)].map(element => [nameOf(element), element]));
}

function noteFolds() {
  const opened = new Set(state.opened);
  for (const [name, fold] of named('details')) opened[fold.hasAttribute('open') ? 'add' : 'delete'](name);
  remember({ opened: [...opened] });
}

// Where the window was last put or seen. If it is still there, the reader has not scrolled.
let knownScroll = 0;

// Measured from a section, so that the text in view stays still when a part above it grows.
function noteScroll() {
  if (window.scrollY === knownScroll) return;
  knownScroll = window.scrollY;
  const tops = [...main.querySelectorAll('section')].map(section => ({ id: section.id, top: section.getBoundingClientRect().top }));
  const anchor = tops.findLast(({ top }) => top <= window.innerHeight / 2);
  remember({ scroll: { y: knownScroll, anchor: knownScroll > 0 ? anchor : undefined } });
}

function restorePlace() {
  const folds = named('details');
  for (const name of state.opened ?? []) folds.get(name)?.setAttribute('open', '');
  for (const [name, rows] of named('.rows')) if (state.rows?.[name]) rows.scrollTo(...state.rows[name]);
  const { y = 0, anchor } = state.scroll ?? {};
  const section = anchor && document.getElementById(anchor.id);
  window.scrollTo(0, section ? window.scrollY + section.getBoundingClientRect().top - anchor.top : y);
  knownScroll = window.scrollY;
}

document.addEventListener('toggle', noteFolds, true);
document.addEventListener('scroll', ({ target }) => {
  if (target === document) noteScroll();
  else if (target.matches('.rows')) remember({ rows: { ...state.rows, [nameOf(target)]: [target.scrollLeft, target.scrollTop] } });
}, true);
`;
