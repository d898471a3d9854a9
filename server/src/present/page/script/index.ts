import { EXPORTS } from './exports';
import { PLACE } from './place';
import { POINTS } from './points';
import { SLIDERS } from './sliders';
import { UPDATES } from './updates';

/** What the other parts share: the host, the state that it keeps, and the table of what each control does. */
const COMMON = String.raw`
'use strict';
const host = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;
const main = document.querySelector('main');

// The editor unloads a hidden page, and gives this back when it loads the page again.
const state = { ...host?.getState() };
function remember(changes) {
  host?.setState(Object.assign(state, changes));
}

const actions = {
  reveal: ({ dataset }) => host?.postMessage({ type: 'reveal', kind: dataset.kind, name: JSON.parse(dataset.name) }),
  set: ({ dataset }) => host?.postMessage({ type: 'set', values: JSON.parse(dataset.values) }),
};
for (const type of ['recompute', 'cancel', 'savePage']) actions[type] = () => host?.postMessage({ type });

document.addEventListener('click', event => {
  const control = event.target.closest('[data-action]');
  if (!control) return;
  event.preventDefault();
  actions[control.dataset.action](control);
});
`;

/**
 * The page's one script, whose parts share a scope. In the editor it hands each action to the host, as `messages.ts`
 * describes. It is text because the content security policy names it by its hash.
 */
export const SCRIPT = `${COMMON}${EXPORTS}${POINTS}\nif (host) {${PLACE}${SLIDERS}${UPDATES}}\n`;
