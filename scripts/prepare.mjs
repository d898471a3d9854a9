// npm runs this after `npm install` in the checkout, before `npm pack`, and when it installs from a git URL.
import { install, node } from './steps.mjs';

install();
node('scripts/build.mjs');
