/** The command line loads this when it has no Electron of its own around it. */
import { join } from 'node:path';
import { findElectron } from './electron-runtime.js';
import { DIST } from './paths.js';
import { script } from './run.js';
import { ensurePackages, WINDOW_PACKAGES } from './system-packages.js';

/** The program and the script that open the window. Undefined when the user has been told why there are none. */
export const windowCommand = () =>
  script(async () => {
    ensurePackages(WINDOW_PACKAGES);
    return [(await findElectron()).executable, join(DIST, 'main/electron.js')];
  });
