// Finds the npm packages that are in the bundles, and what each says of its licence.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isKnown, storedText } from './licences.mjs';

/** The build must stop: it would ship code without the right to, or without its notice. */
export class NoticeError extends Error {}

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(?!.*\.[cm]?[jt]s$)(licen[cs]e|copying|unlicense)([-._]|$)/i;
const NOTICE_FILE = /^(notices?|third-?party-?notices?|authors)(\.(md|txt))?$/i;
const CREDIT = /^[ \t]*(?:\/\/|\/?\*+)!?[ \t]*(.*(?:Copyright (?:\([cC]\)|©|\d)|\(c\) \d{4}|Adapted from).*)/gm;

const read = path => readFileSync(path, 'utf8');
const manifestOf = folder => JSON.parse(read(join(folder, 'package.json')));

/** For each file that gave a bundle any bytes, the bundle's name and the file's path. */
export function bundledFiles(metafiles, root) {
  return metafiles
    .flatMap(({ outputs }) => Object.entries(outputs))
    .flatMap(([output, { inputs }]) =>
      Object.entries(inputs)
        .filter(([path, { bytesInOutput }]) => bytesInOutput > 0 && PACKAGE_FOLDER.test(path))
        .map(([path]) => ({ bundle: basename(output), path: resolve(root, path) })),
    );
}

function findDependency(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return realpathSync(folder);
  return dirname(from) === from ? undefined : findDependency(name, dirname(from));
}

/** Old packages have an object, or a list of them, in place of an SPDX expression. */
function licenceOf({ license, licenses }) {
  return [license ?? licenses ?? []]
    .flat()
    .map(entry => entry.type ?? entry)
    .join(' OR ');
}

/** Only an address that the package gives in full. */
function sourceOf({ repository, homepage }) {
  const address = (repository?.url ?? repository ?? '').replace(/^git\+/, '');
  return [address, homepage].find(candidate => /^(https?|git):\/\//.test(candidate));
}

/** The credits in a package's comments, which bundling strips. They name code that it took from elsewhere. */
function creditsIn(paths) {
  const scripts = [...paths].filter(path => /\.[cm]?js$/.test(path)).sort();
  return [...new Set(scripts.flatMap(path => [...read(path).matchAll(CREDIT)].map(([, line]) => line.trim())))];
}

function describe(folder, { bundles, paths, neededBy }) {
  const manifest = manifestOf(folder);
  const { name, version, author } = manifest;
  const licence = licenceOf(manifest);
  if (!isKnown(licence))
    throw new NoticeError(
      `${name} ${version} would be bundled, and ${licence ? `its licence (${licence}) is not one in` : 'it declares no licence. See'} scripts/notices/licences.mjs.`,
    );
  const files = readdirSync(folder, { withFileTypes: true }).flatMap(entry => (entry.isFile() ? entry.name : []));
  const textsOf = pattern =>
    files
      .filter(file => pattern.test(file))
      .sort()
      .map(file => read(join(folder, file)))
      .filter(text => text.trim() !== '');
  const texts = textsOf(LICENCE_FILE);
  if (texts.length === 0) {
    const standard = storedText(licence);
    if (!standard)
      throw new NoticeError(
        `${name} ${version} has no licence file. Add the standard text of ${licence} to scripts/notices/texts.`,
      );
    const by = author ? ` It names its author as ${author.name ?? author}.` : '';
    texts.push(
      `This package declares the licence ${licence}, and has no licence file.${by}\nThe standard text follows.`,
    );
    texts.push(standard);
  }
  texts.push(...textsOf(NOTICE_FILE));
  const credits = creditsIn(paths);
  if (credits.length > 0) texts.push(['Notices in its code:', ...credits].join('\n  '));
  return { name, version, licence, source: sourceOf(manifest), bundles: [...bundles].sort(), neededBy, texts };
}

/**
 * The packages that `files` belong to, by name and version. Their dependencies count too, even where esbuild saw no
 * file of them: d3 and Plot, for example, are published with some of theirs already compiled in.
 */
export function packagesOf(files) {
  const uses = new Map();
  const use = (folder, neededBy) => {
    if (!uses.has(folder)) uses.set(folder, { bundles: new Set(), paths: new Set(), neededBy });
    return uses.get(folder);
  };
  for (const { bundle, path } of files) {
    const { bundles, paths } = use(PACKAGE_FOLDER.exec(path)[0]);
    bundles.add(bundle);
    paths.add(path);
  }
  // The loop also visits the entries that it adds.
  for (const folder of uses.keys()) {
    const { name, dependencies = {} } = manifestOf(folder);
    for (const dependency of Object.keys(dependencies)) {
      const found = findDependency(dependency, folder);
      if (!found) throw new NoticeError(`${name} depends on ${dependency}, which is not installed. Run npm ci.`);
      use(found, name);
    }
  }
  // npm may install one version in several places.
  const byId = new Map();
  for (const entry of [...uses].map(([folder, found]) => describe(folder, found))) {
    const id = `${entry.name} ${entry.version}`;
    const first = byId.get(id) ?? entry;
    byId.set(id, { ...first, bundles: [...new Set([...first.bundles, ...entry.bundles])].sort() });
  }
  return [...byId.keys()].sort().map(id => byId.get(id));
}
