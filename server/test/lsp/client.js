// A small editor for tests and benchmarks: it starts the built language server and talks to it over stdio.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const SERVER = fileURLToPath(new URL('../../../dist/server.cjs', import.meta.url));
const PATIENCE_MS = 90_000;

const CAPABILITIES = {
  workspace: { applyEdit: true, codeLens: { refreshSupport: true }, inlayHint: { refreshSupport: true } },
  window: { workDoneProgress: true, showMessage: {}, showDocument: { support: true } },
  textDocument: {
    completion: { completionItem: { snippetSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

/** One open document. Its promises resolve with what the editor would then show. */
class Document {
  constructor(client, uri, text) {
    Object.assign(this, { client, uri, model: TextDocument.create(uri, 'auction', 1, text) });
    client.notify('textDocument/didOpen', { textDocument: { uri, languageId: 'auction', version: 1, text } });
  }

  get text() {
    return this.model.getText();
  }

  /** The position of a piece of the text, plus `skip` characters. */
  at(piece, skip = 0) {
    const offset = this.text.indexOf(piece);
    if (offset < 0) throw new Error(`The document does not hold ${piece}`);
    return this.model.positionAt(offset + skip);
  }

  applyEdits(edits) {
    const start = ({ range }) => this.model.offsetAt(range.start);
    const contentChanges = edits
      .toSorted((a, b) => start(a) - start(b))
      .reverse()
      .map(({ range, newText }) => ({ range, text: newText }));
    const version = this.model.version + 1;
    TextDocument.update(this.model, contentChanges, version);
    this.client.notify('textDocument/didChange', { textDocument: { uri: this.uri, version }, contentChanges });
  }

  replace(piece, newText) {
    this.applyEdits([{ range: { start: this.at(piece), end: this.at(piece, piece.length) }, newText }]);
  }

  /** The diagnostics of the current version. */
  diagnostics(accepts = () => true) {
    return this.client.until(`diagnostics of ${this.uri}`, () => {
      const published = this.client.published.get(this.uri);
      return published?.version === this.model.version && accepts(published.diagnostics) && published.diagnostics;
    });
  }

  /** For example `ask('hover', { position })`. */
  ask(feature, params = {}) {
    return this.client.request(`textDocument/${feature}`, { textDocument: { uri: this.uri }, ...params });
  }

  async titles() {
    return (await this.ask('codeLens')).map(lens => lens.command.title);
  }

  /** Each line of lenses, as an editor writes it. */
  async rows() {
    const rows = new Map();
    for (const { range, command } of await this.ask('codeLens'))
      rows.set(range.start.line, [...(rows.get(range.start.line) ?? []), command.title]);
    return [...rows.values()].map(titles => titles.join(' | '));
  }

  /** The first truthy value of `look` on the lenses. Like an editor, it asks again only when the server says to. */
  async #watch(what, look) {
    for (;;) {
      const refreshes = this.client.refreshes;
      const lenses = await this.ask('codeLens');
      const found = look(lenses);
      if (found) return found;
      const shown = lenses.map(({ command }) => command.title).join(' | ');
      await this.client.until(`${what} among: ${shown}`, () => this.client.refreshes > refreshes);
    }
  }

  /** The first lens whose title matches, once there is one. */
  lens(pattern) {
    return this.#watch(`a lens ${pattern}`, lenses => lenses.find(({ command }) => pattern.test(command.title)));
  }

  noLens(pattern) {
    return this.#watch(`no lens ${pattern}`, lenses => !lenses.some(({ command }) => pattern.test(command.title)));
  }

  /** Clicks `More…`, and picks an action. `next` answers any question that the action asks. */
  async act(label, next = titles => titles[0]) {
    this.client.choose = titles => {
      this.client.choose = next;
      if (!titles.includes(label)) throw new Error(`${label} is not among ${titles}`);
      return label;
    };
    await this.click(/^More…$/);
  }

  async click(pattern) {
    const { command } = await this.lens(pattern);
    return this.client.execute(command.command, ...command.arguments);
  }

  hints() {
    return this.ask('inlayHint', {
      range: { start: this.model.positionAt(0), end: this.model.positionAt(this.text.length) },
    });
  }

  async hover(piece, skip = 0) {
    return (await this.ask('hover', { position: this.at(piece, skip) }))?.contents.value;
  }

  save() {
    this.client.notify('textDocument/didSave', { textDocument: { uri: this.uri } });
  }

  close() {
    this.client.documents.delete(this.uri);
    this.client.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
  }
}

export class Client {
  documents = new Map();
  published = new Map();
  refreshes = 0;
  /** Everything else that the server sent, as `{ method, params }`. */
  received = [];
  /** Picks from the titles that the server offers. */
  choose = titles => titles[0];
  #events = new EventEmitter().setMaxListeners(0);
  #untitled = 0;

  /** `program` is what follows `node`; `options` are the initialization options. */
  static async start({ program = [SERVER], folder, options, capabilities = CAPABILITIES } = {}) {
    const client = new Client(spawn(process.execPath, program, { stdio: ['pipe', 'pipe', 'inherit'] }));
    const rootUri = folder ? pathToFileURL(folder).href : null;
    client.server = await client.request('initialize', {
      processId: process.pid,
      rootUri,
      capabilities,
      initializationOptions: options,
    });
    client.notify('initialized', {});
    return client;
  }

  constructor(child) {
    this.process = child;
    const reader = new StreamMessageReader(child.stdout);
    // Its timer outlives the connection: a server that died in mid-message would keep the tests running for ever.
    reader.partialMessageTimeout = 0;
    this.connection = createMessageConnection(reader, new StreamMessageWriter(child.stdin));
    this.exited = once(child, 'exit').finally(() => this.connection.dispose());
    this.connection.onNotification((method, params) => this.#hear(method, params));
    this.connection.onUnhandledProgress(params => this.#hear('$/progress', params));
    this.connection.onRequest((method, params) => this.#hear(method, params) ?? null);
    this.connection.listen();
  }

  #hear(method, params) {
    setImmediate(() => this.#events.emit('news'));
    if (method === 'textDocument/publishDiagnostics') this.published.set(params.uri, params);
    else if (method === 'workspace/codeLens/refresh') this.refreshes++;
    else this.received.push({ method, params });

    if (method === 'window/showDocument') return { success: true };
    if (method === 'window/showMessageRequest') {
      const title = this.choose(params.actions.map(action => action.title));
      return title && { title };
    }
    if (method !== 'workspace/applyEdit') return undefined;
    for (const [uri, edits] of Object.entries(params.edit.changes)) this.documents.get(uri).applyEdits(edits);
    return { applied: true };
  }

  request(method, params) {
    return this.connection.sendRequest(method, params);
  }

  notify(method, params) {
    void this.connection.sendNotification(method, params);
  }

  execute(command, ...args) {
    return this.request('workspace/executeCommand', { command, arguments: args });
  }

  open(text, uri = `untitled:Untitled-${++this.#untitled}`) {
    this.published.delete(uri);
    this.documents.set(uri, new Document(this, uri, text));
    return this.documents.get(uri);
  }

  openFile(path) {
    return this.open(readFileSync(path, 'utf8'), pathToFileURL(path).href);
  }

  /** The first truthy value of `look`, tried after each message from the server. */
  async until(what, look) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    for (;;) {
      const found = look();
      if (found) return found;
      await once(this.#events, 'news', { signal }).catch(() =>
        Promise.reject(new Error(`Gave up waiting for ${what}`)),
      );
    }
  }

  /** Takes the first message of this method that `accepts` likes, waiting for it if need be. */
  async next(method, accepts = () => true) {
    const message = await this.until(method, () =>
      this.received.find(sent => sent.method === method && accepts(sent.params)),
    );
    this.received.splice(this.received.indexOf(message), 1);
    return message.params;
  }

  /** Resolves with the server's exit status. */
  async stop() {
    if (this.process.exitCode === null && this.process.signalCode === null) {
      await this.connection.sendRequest('shutdown');
      await this.connection.sendNotification('exit');
    }
    return (await this.exited)[0];
  }
}
