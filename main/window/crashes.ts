import { dialog, type BrowserWindow } from 'electron';

const RELOAD_MILLISECONDS = 300;
/** So many crashes within so long are no accident. */
const HOPELESS = { crashes: 4, milliseconds: 60_000 };

const crashTimes: number[] = [];

export const hasPageCrashed = (): boolean => crashTimes.length > 0;

/** Recordings live in the main process, and go on meanwhile. */
async function askToGoOn(window: BrowserWindow, reason: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window keeps crashing (${reason}) on Electron ${process.versions.electron}.`,
    detail: 'The command line needs no window: "planescope doctor" checks this system. Please report the crash.',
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
