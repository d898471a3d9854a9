/** A page's fenced blocks, and its prose with the blocks blanked out. */
export function readMarkdown(text) {
  const blocks = [];
  const prose = [];
  let open;
  text.split(/\r?\n/).forEach((line, index) => {
    const [, indent, fence, info] = /^( *)(`{3,}|~{3,})\s*(.*?)\s*$/.exec(line) ?? [];
    if (!open && fence) open = { indent, fence, info, line: index + 1, lines: [] };
    else if (open && fence?.startsWith(open.fence) && info === '') {
      blocks.push(open);
      open = undefined;
    } else if (open) open.lines.push(line.startsWith(open.indent) ? line.slice(open.indent.length) : line);
    else prose.push(line);
  });
  if (open) throw new Error(`The block that starts on line ${open.line} is never closed.`);
  return { blocks, prose: prose.join('\n') };
}

/** The targets of a page's links and images, but for those to other sites. */
export function relativeLinks(prose) {
  const links = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]:\s+(\S+)|\b(?:src|href)="([^"]+)"/gm;
  return [...prose.replace(/`[^`\n]*`/g, '').matchAll(links)]
    .map(match => match[1] ?? match[2] ?? match[3])
    .filter(target => !/^[a-z]+:/i.test(target));
}

/** The anchors that GitHub and VS Code give to headings. */
export function anchorsOf(prose) {
  return [...prose.matchAll(/^#+ +(.*)$/gm)].map(([, heading]) =>
    heading
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** Each `$` line of a console block, with the lines shown after it. */
export function commandsOf(lines) {
  const commands = [];
  for (const line of lines) {
    if (line.startsWith('$ ')) commands.push({ command: line.slice(2), shown: [] });
    else if (commands.length > 0) commands.at(-1).shown.push(line);
    else throw new Error(`A console block starts with a command, not with: ${line}`);
  }
  return commands;
}

/** The first run of shown lines that the output lacks. Runs are separated by `...`, and must come in order. */
export function firstMissing(shown, output) {
  const tidy = lines => lines.map(line => line.trimEnd()).filter(line => line !== '');
  const printed = `\n${tidy(output.split('\n')).join('\n')}\n`;
  let from = 0;
  for (const run of tidy(shown)
    .join('\n')
    .split(/(?:^|\n) *\.\.\.(?:\n|$)/)
    .filter(Boolean)) {
    const at = printed.indexOf(`\n${run}\n`, from);
    if (at < 0) return run;
    from = at + run.length + 1;
  }
  return undefined;
}
