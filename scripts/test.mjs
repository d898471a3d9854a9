// `npm test`: from a fresh clone to the last unit test.
import { install, npm } from './steps.mjs';

install();
for (const script of ['lint', 'typecheck', 'build', 'test:unit']) npm('run', '--silent', script);
