// Words the notices file: where the source is, and the licence of everything in dist/.
import { compiledParts } from './compiled.mjs';
import { packagesOf } from './packages.mjs';

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

const heading = title => `${'='.repeat(80)}\n${title}\n${'='.repeat(80)}`;
const titleOf = ({ name, version }) => (version ? `${name} ${version}` : name);

const OUR_SOURCE = `PriceLens has no public repository. Its source is in this package, beside dist/:
grammar/, server/src/, client/src/, and the build scripts in scripts/. npm leaves
a top-level lock file out of a package, so ours is dist/package-lock.json. To
build dist/ again, in a copy of this package, with Node 20.19 or later:

    cp dist/package-lock.json .
    npm ci

That fetches each library at the version listed here, and runs the build.`;

/** The address is from the manifest of glpk.js, and the rest from its README and Makefile. */
const glpkSource = glpk => `dist/glpk.wasm is the file of that name in the npm package ${titleOf(glpk)},
unchanged. That package has its wrapper's source and its Makefile. The C source
of GLPK is neither there nor here: it is the submodule src/glpk of

    ${glpk.source}

Clone that, and run "git submodule update --init --recursive".`;

function section(entry) {
  const { licence, source, bundles, neededBy, texts } = entry;
  const facts = [
    `Licence: ${licence}`,
    bundles.length > 0 ? `In: ${bundles.join(', ')}` : `A dependency of ${neededBy}, which may have it compiled in.`,
    ...(source ? [`Source: ${source}`] : []),
  ];
  const tidy = text =>
    text
      .replace(/\r\n?/g, '\n')
      .replace(/^\uFEFF|^\n+/g, '')
      .trimEnd();
  return [`${heading(titleOf(entry))}\n${facts.join('\n')}`, ...texts.map(tidy)].join('\n\n');
}

/** `files` has a `bundle` and a `path` for each file of a package that is in dist/, whole or in part. */
export function noticesText(files, { displayName, version, license }) {
  const packages = packagesOf(files);
  const entries = [...compiledParts(packages), ...packages];
  const glpk = packages.find(({ name }) => name === 'glpk.js');
  const sections = [
    `${displayName} ${version} is free software under ${license}, and comes with no warranty.\n` +
      'The build writes this file from what it puts in dist/.',
    heading('Where the source is'),
    OUR_SOURCE,
    ...(glpk ? [glpkSource(glpk)] : []),
    heading('Contents'),
    entries.map(entry => `${titleOf(entry).padEnd(48)} ${entry.licence}`).join('\n'),
    ...entries.map(section),
  ];
  return `${sections.join('\n\n')}\n`;
}
