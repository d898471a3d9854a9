/** Tooltips and arrow keys for the points of a sweep. */
export const POINTS = String.raw`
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
`;
