// `npm test`: from a fresh clone to the last unit test.
import { install, npm, runTogether } from './steps.mjs';

install();
await runTogether('lint', 'typecheck', 'build');
npm('run', '--silent', 'test:unit');
