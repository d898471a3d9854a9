import * as lsp from 'vscode-languageserver';
import type { ClientCapabilities, Connection, ShowDocumentParams } from 'vscode-languageserver';
import { messageOf } from '../workers/thread';
import { MESSAGES, type Question } from './protocol';

/** How long an editor that has been told to ask for lenses is given to do so. */
const ASKING_MS = 600;

/** What the server asks of the editor, each in the best way that this editor supports. */
export class Editor {
  private refreshing = false;
  /** Set from a request to refresh the lenses until the editor asks for them. */
  private awaited?: { timer: NodeJS.Timeout; again: boolean };

  constructor(
    readonly connection: Connection,
    readonly capabilities: ClientCapabilities,
    readonly isShell: boolean,
  ) {}

  /** For work that nobody awaits: its failure is logged, and the server lives on. */
  background(work: Promise<unknown>): void {
    work.catch(error => this.connection.console.error(messageOf(error)));
  }

  /** Has the editor ask again for lenses and hints. */
  refresh(): void {
    if (this.refreshing) return;
    this.refreshing = true;
    setImmediate(() => {
      this.refreshing = false;
      const { codeLens, inlayHint } = this.capabilities.workspace ?? {};
      if (codeLens?.refreshSupport) this.refreshLenses();
      if (inlayHint?.refreshSupport) this.background(this.connection.sendRequest(lsp.InlayHintRefreshRequest.type));
    });
  }

  /** To be called when the editor asks for lenses: it will get all that has changed so far. */
  lensesAsked(): void {
    clearTimeout(this.awaited?.timer);
    this.awaited = undefined;
  }

  /** VS Code waits for a pause in these requests, so a second one would only put off its redrawing. */
  private refreshLenses(): void {
    if (this.awaited) return void (this.awaited.again = true);
    const timer = setTimeout(() => {
      const { again } = this.awaited!;
      this.awaited = undefined;
      if (again) this.refreshLenses();
    }, ASKING_MS);
    this.awaited = { timer, again: false };
    this.background(this.connection.sendRequest(lsp.CodeLensRefreshRequest.type));
  }

  notify(method: string, params: object): void {
    this.background(this.connection.sendNotification(method, params));
  }

  /** VS Code turns `[text](target)` in a message into a link, and messages quote the user's names. */
  say(message: string, type: lsp.MessageType = lsp.MessageType.Info): void {
    this.notify(lsp.ShowMessageNotification.method, { type, message: message.replaceAll('](', '] (') });
  }

  warn(message: string): void {
    this.say(message, lsp.MessageType.Warning);
  }

  /** An editor that cannot ask gets the first choice. Undefined if the user declined. */
  async choose(question: Question): Promise<string | undefined> {
    const { prompt, choices } = question;
    if (this.isShell) return (await this.connection.sendRequest<string | null>(MESSAGES.choose, question)) ?? undefined;
    if (!this.capabilities.window?.showMessage) return choices[0].label;
    const actions = choices.map(({ label }) => ({ title: label }));
    return (await this.connection.window.showInformationMessage(prompt, ...actions))?.title;
  }

  async show(params: ShowDocumentParams): Promise<boolean> {
    if (!this.capabilities.window?.showDocument?.support) return false;
    return (await this.connection.window.showDocument(params))?.success ?? false;
  }
}
