/** What the editor sends: newer pages, progress, and whether the results are stale. */
export const UPDATES = String.raw`
const CONTROLS = 'a, button, summary, input, select, .rows, .point';

function adopt(fresh) {
  // The events that report these come late.
  noteFolds();
  noteScroll();
  const active = document.hasFocus() && main.contains(document.activeElement) ? document.activeElement : undefined;
  const [focused, pointed] = [active, !tip.hidden && main.querySelector('.point:hover')].map(element => element && nameOf(element));
  main.className = fresh.className;
  main.replaceChildren(...fresh.childNodes);
  const controls = named(CONTROLS);
  // A half-typed number cannot be copied into a new field, so the old field stays.
  const typing = active?.type === 'number' && controls.has(focused) && state.trial?.prices ? active : undefined;
  if (typing) controls.get(focused).replaceWith(typing);
  loadSliders(typing);
  restorePlace();
  (typing ?? controls.get(focused))?.focus({ preventScroll: true });
  showTip(controls.get(pointed) ?? (active?.matches('.point') ? main.querySelector('.point:focus-visible') : null));
}

// A click is lost if its target goes between the press and the release, so a page waits for that, though not for ever.
// It does wait for the whole of a drag.
let heldUntil = 0;
let waitingPage;
let retry;
document.addEventListener('pointerdown', ({ target }) => { heldUntil = target.type === 'range' ? Infinity : Date.now() + 2000; });
for (const type of ['pointerup', 'pointercancel']) document.addEventListener(type, () => { heldUntil = 0; });
// The release may have happened outside the page.
document.addEventListener('pointermove', ({ buttons }) => { if (buttons === 0) heldUntil = 0; });
window.addEventListener('blur', () => { heldUntil = 0; });

function adoptSoon() {
  clearTimeout(retry);
  if (Date.now() < heldUntil) return void (retry = setTimeout(adoptSoon, 100));
  const fresh = waitingPage;
  waitingPage = undefined;
  adopt(fresh);
  showStale();
}

let isStale = !banner.hidden;

// Old figures stay marked until the page that replaces them is on show.
function showStale() {
  if (banner.hidden === !isStale || (waitingPage && !isStale)) return;
  banner.hidden = !isStale;
  loadSliders();
}

function showRunning(lines) {
  const box = document.getElementById('running');
  box.hidden = lines.length === 0;
  box.querySelector('ul').replaceChildren(...lines.map(line => Object.assign(document.createElement('li'), { textContent: line })));
}

window.addEventListener('message', ({ data }) => {
  if (data?.type === 'page') {
    const page = new DOMParser().parseFromString(data.html, 'text/html');
    showRunning([...page.querySelectorAll('#running li')].map(line => line.textContent));
    waitingPage = page.querySelector('main');
    adoptSoon();
  } else if (data?.type === 'stale') {
    isStale = data.stale;
    showStale();
  } else if (data?.type === 'progress') showRunning(data.running);
  else if (data?.type === 'tried') showTried(data);
  else if (data?.type === 'remember') remember({ panel: data.panel });
});

host.postMessage({ type: 'ready' });
loadSliders();
restorePlace();
`;
