import { dialog, type BrowserWindow } from 'electron';

const RELOAD_MILLISECONDS = 300;
/** So many crashes within so long are no accident. */
const HOPELESS = { crashes: 4, milliseconds: 60_000 };

/** Chromium's code for a load that was only broken off, as by another. */
const ERR_ABORTED = -3;
const ADVICE = 'The command line needs no window: "planescope doctor" checks this system.';

const crashTimes: number[] = [];

export const hasPageCrashed = (): boolean => crashTimes.length > 0;

/** Recordings live in the main process, and go on meanwhile. */
async function askToGoOn(window: BrowserWindow, reason: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window keeps crashing (${reason}) on Electron ${process.versions.electron}.`,
    detail: `${ADVICE} Please report the crash.`,
    buttons: ['Try again', 'Quit'],
  });
  return response === 0;
}

/** Loads the page again after a crash, and says so rather than stay blank if that does not help. */
export function recoverFromCrashes(window: BrowserWindow): void {
  async function recover(reason: string): Promise<void> {
    if (window.isDestroyed()) return;
    const recent = crashTimes.filter((time) => time > Date.now() - HOPELESS.milliseconds);
    const goesOn = recent.length < HOPELESS.crashes || (await askToGoOn(window, reason));
    if (window.isDestroyed()) return;
    if (goesOn) window.webContents.reload();
    else window.close();
  }

  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    crashTimes.push(Date.now());
    setTimeout(() => void recover(reason), RELOAD_MILLISECONDS);
  });
}

/** A page that never loads cannot say so itself. */
export function explainFailedLoad(window: BrowserWindow): void {
  window.webContents.on('did-fail-load', (_, code, reason) => {
    if (code === ERR_ABORTED) return;
    const message = `The window could not load its page (${reason}) on Electron ${process.versions.electron}.`;
    const shown = dialog.showMessageBox(window, {
      type: 'error',
      message,
      detail: `Install Planescope again. ${ADVICE}`,
    });
    void shown.then(() => window.isDestroyed() || window.close());
  });
}
