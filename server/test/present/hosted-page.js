import { runInNewContext } from 'node:vm';
import { DOMParser, parseHTML } from 'linkedom';

const plain = value => JSON.parse(JSON.stringify(value));

/** Runs a page's script as an editor would, and collects what it posts. There is no layout, and so no scrolling. */
export function hostedPage(markup, state) {
  const { document, Event } = parseHTML(markup);
  const all = selector => [...document.querySelectorAll(selector)];
  const posted = [];
  const listeners = new Map();
  document.hasFocus = () => false;
  runInNewContext(all('body > script')[0].textContent, {
    document,
    DOMParser,
    window: { addEventListener: (type, listener) => listeners.set(type, listener), scrollY: 0, scrollTo() {} },
    acquireVsCodeApi: () => ({
      postMessage: message => posted.push(plain(message)),
      getState: () => state,
      setState: value => (state = plain(value)),
    }),
    setTimeout: () => 0,
    clearTimeout() {},
  });
  const fire = (element, type) => {
    element.dispatchEvent(new Event(type, { bubbles: true }));
    return posted.at(-1);
  };
  return {
    all,
    texts: selector => all(selector).map(({ textContent }) => textContent.trim()),
    posted,
    state: () => state,
    click: element => fire(element, 'click'),
    enter: (input, value) => fire(Object.assign(input, { value }), 'input'),
    send: data => listeners.get('message')({ data }),
  };
}
