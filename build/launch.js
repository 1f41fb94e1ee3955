/** The command line loads this when it has no Electron of its own around it. */
import { join } from 'node:path';
import { electronAtHand, findElectron } from './electron-runtime.js';
import { recentFailure } from './electron/official.js';
import { DIST } from './paths.js';
import { script } from './run.js';
import { ensurePackages, installCommand, missingPackages, WINDOW_PACKAGES } from './system-packages.js';

/** The program and the script that open the window. Undefined when the user has been told why there are none. */
export const windowCommand = () =>
  script(async () => {
    ensurePackages(WINDOW_PACKAGES);
    return [(await findElectron()).executable, join(DIST, 'main/electron.js')];
  });

/** What the window would run on, for the doctor. It fetches and installs nothing. */
export function windowFacts() {
  const missing = missingPackages(WINDOW_PACKAGES);
  return {
    ...electronAtHand(),
    failedDownload: recentFailure(),
    missingPackages: missing.length > 0 ? { names: missing, command: installCommand(missing) } : undefined,
  };
}
