// `npm start`: from a fresh clone to a priced sample and an extension ready to install.
import { install, node, readJson } from './steps.mjs';

const SAMPLE = 'samples/flea-market.auction';
const { name, version } = readJson('package.json');

install();
node('scripts/build.mjs');
console.log(`\n$ pricelens welfare ${SAMPLE}\n`);
node('dist/cli.cjs', 'welfare', SAMPLE);
console.log();
node('scripts/package.mjs');
console.log(`
Install the extension:     code --install-extension ${name}-${version}.vsix
Then open ${SAMPLE} and click "Compute prices".

Install the command line:  npm install --global .
`);
