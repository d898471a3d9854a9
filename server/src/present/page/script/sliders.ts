import { SPACES_IN_A_FIGURE } from '../parts';

/**
 * The section in which the reader tries prices, as `page/try-prices.ts` writes it. `state.trial` holds the pricing
 * that the reader started from and, once a slider has moved, a price for each item. The controls show those rounded.
 */
export const SLIDERS = String.raw`
const banner = document.getElementById('stale');
const inTrial = selector => [...main.querySelectorAll('#try ' + selector)];
const unbroken = text => text.replace(${SPACES_IN_A_FIGURE}, '\u00a0');
const isSame = (one, other) => one.length === other.length && one.every((value, at) => value === other[at]);

// The section's items, groups and pricings, and the last figures that the editor gave.
let setup;
let answer;

const startOf = () => setup.starts.find(({ name }) => name === state.trial?.start) ?? setup.starts[0];
const ownPrices = () => (state.trial?.items === setup.items ? state.trial.prices : undefined);
const pricesOf = () => ownPrices() ?? startOf().prices;

function showFigures() {
  const { figures, label } = startOf();
  const own = ownPrices();
  const isCurrent = banner.hidden && (!own || (answer?.isFresh && isSame(answer.prices, own)));
  const shown = own && answer ? answer.figures : figures;
  for (const cell of inTrial('[data-start]')) cell.textContent = unbroken(figures[cell.dataset.start] ?? label);
  for (const cell of inTrial('[data-figure]')) cell.textContent = unbroken(shown[cell.dataset.figure] ?? '–');
  inTrial('.tried')[0].setAttribute('aria-busy', String(!isCurrent));
  inTrial('[role=status]')[0].textContent = isCurrent ? shown.error ?? '' : banner.hidden ? 'Computing…' : '';
}

// The control that the reader is using keeps what it holds.
function showPrices(inUse) {
  const prices = pricesOf();
  const short = price => String(Number(price.toPrecision(6)));
  inTrial('.slider').forEach((row, at) => {
    const own = setup.groups[at].map(item => prices[item]).sort((a, b) => a - b);
    const [least, most] = [short(own[0]), short(own.at(-1))];
    const [slider, field] = row.querySelectorAll('input');
    if (slider !== inUse) {
      if (own[0] > Number(slider.getAttribute('max'))) slider.setAttribute('max', least);
      slider.value = least;
    }
    slider.setAttribute('aria-valuetext', least === most ? least : least + ' to ' + most);
    if (field === inUse) return;
    field.value = least === most ? least : '';
    field.setAttribute('placeholder', least === most ? '' : 'varies');
    field.removeAttribute('aria-invalid');
  });
}

function ask() {
  if (ownPrices() && banner.hidden) host.postMessage({ type: 'tryPrices', prices: ownPrices() });
  showFigures();
}

// After any change of page or of staleness, earlier figures may be those of another market.
function loadSliders(inUse) {
  const [data] = inTrial('script');
  setup = data && JSON.parse(data.textContent);
  if (answer) answer.isFresh = false;
  if (!setup) return;
  for (const control of inTrial('fieldset')) control.toggleAttribute('disabled', !banner.hidden);
  inTrial('option')[setup.starts.indexOf(startOf())].selected = true;
  showPrices(ownPrices() && inUse);
  ask();
}

function showTried({ prices, figures }) {
  if (!setup || !banner.hidden || !ownPrices()) return;
  // A late answer for earlier positions must not replace the one for these.
  if (answer?.isFresh && isSame(answer.prices, ownPrices()) && !isSame(prices, ownPrices())) return;
  answer = { prices, figures, isFresh: true };
  showFigures();
}

function startFrom(start) {
  remember({ trial: { start } });
  answer = undefined;
  showPrices();
  showFigures();
}

document.addEventListener('input', ({ target }) => {
  if (target.matches('#try select')) return startFrom(setup.starts[Number(target.value)].name);
  const row = target.closest('#try .slider');
  if (!row) return;
  const price = target.value === '' ? NaN : Number(target.value);
  const isValid = price >= 0 && price < Infinity;
  target.setAttribute('aria-invalid', String(!isValid));
  if (!isValid) return;
  const prices = [...pricesOf()];
  for (const item of setup.groups[inTrial('.slider').indexOf(row)]) prices[item] = price;
  remember({ trial: { start: startOf().name, items: setup.items, prices } });
  showPrices(target);
  ask();
});

// A field that is left without a price goes back to the one that the figures are for.
document.addEventListener('focusout', ({ target }) => {
  if (target.matches('#try [aria-invalid=true]')) showPrices();
});

actions.resetPrices = () => startFrom(startOf().name);
actions.insertPrices = () => host.postMessage({ type: 'insertPrices', prices: pricesOf() });
`;
