/** Installs the system packages of the tests. It is a program of its own, so that it can run beside the build. */
import { script } from './run.js';
import { ensurePackages, TEST_PACKAGES } from './system-packages.js';

await script(() => ensurePackages(TEST_PACKAGES));
