import * as lsp from 'vscode-languageserver';

// LSP allows the richer form of each of these answers only to a client that has asked for it.

export function signaturesFor({ textDocument }: lsp.ClientCapabilities, help: lsp.SignatureHelp): lsp.SignatureHelp {
  if (textDocument?.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport) return help;
  const signatures = help.signatures.map(signature => ({
    ...signature,
    parameters: signature.parameters?.map(({ label, documentation }) => ({
      label: typeof label === 'string' ? label : signature.label.slice(...label),
      documentation,
    })),
  }));
  return { ...help, signatures };
}

type Outline = lsp.DocumentSymbol[] | lsp.SymbolInformation[];

export function outlineFor(client: lsp.ClientCapabilities, uri: string, outline: lsp.DocumentSymbol[]): Outline {
  if (client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return outline;
  const flatten = (symbols: lsp.DocumentSymbol[], containerName?: string): lsp.SymbolInformation[] =>
    symbols.flatMap(({ name, kind, range, children = [] }) => [
      { name, kind, location: { uri, range }, containerName },
      ...flatten(children, name),
    ]);
  return flatten(outline);
}

/** A fenced block, an escaped mark, the marks of bold text, the line under a table's headings, or a link. */
const MARKUP = /^(`{3,})\w*\n([^]*?)\n\1$|\\([!-/:-@[-`{-~])|\*\*|\n\| :--(?: \| --:)* \|$| ?\[Definitions\]\(.*\)$/gm;

/** A client that names no format is from before there was a choice, when every hover was Markdown. */
export function hoverFor({ textDocument }: lsp.ClientCapabilities, markdown: string): lsp.MarkupContent {
  const formats = textDocument?.hover?.contentFormat;
  if (!formats || formats.includes(lsp.MarkupKind.Markdown)) return { kind: lsp.MarkupKind.Markdown, value: markdown };
  const value = markdown.replace(MARKUP, (_all, _fence, code?: string, mark?: string) => code ?? mark ?? '');
  return { kind: lsp.MarkupKind.PlainText, value };
}
