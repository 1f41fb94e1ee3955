/** What the window needs. The commands need none of it. */
import { ROOMY_BYTES } from '../../bridge/ring';
import { byteSize } from '../../common/numbers';
import { shellWord } from '../../export/tool-commands';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { System, WindowFacts } from '../../model/system';
import type { Check } from '../check';

const OWN_ELECTRON = { text: 'put an Electron on the PATH, or set ELECTRON_OVERRIDE_DIST_PATH to its folder' };

export const sandboxCommand = (helper: string): string =>
  `sudo chown root ${shellWord(helper)} && sudo chmod 4755 ${shellWord(helper)}`;

function waysToElectron({ failedDownload }: WindowFacts): Remedy[] {
  if (!failedDownload) return [{ text: 'open the window, which downloads the official one', command: 'planescope' }];
  const text = 'download it again, with HTTPS_PROXY or ELECTRON_MIRROR set if need be';
  return [{ text, command: `rm ${shellWord(failedDownload.note)} && planescope` }, OWN_ELECTRON];
}

function electronFindings({ window }: System): Finding[] {
  const { electron, failedDownload } = window;
  const unfit = window.flaws.map((flaw) =>
    finding('warning', 'unfit-electron', `${flaw}.`, {
      remedies: [{ text: 'use a current Electron, or the official one' }],
    }),
  );
  const why = failedDownload ? ` The official one could not be downloaded: ${failedDownload.reason}.` : '';
  const remedies = waysToElectron(window);
  if (electron?.origin === 'stand-in') {
    const message = `The window runs on a stand-in, an older third-party build of Electron.${why}`;
    return [...unfit, finding('warning', 'stand-in', message, { remedies })];
  }
  if (electron || (unfit.length > 0 && !why)) return unfit;
  const message = `There is no Electron for the window yet.${why}`;
  return [...unfit, finding(why ? 'warning' : 'note', 'no-electron', message, { remedies })];
}

function libraryFindings({ window: { missingPackages } }: System): Finding[] {
  if (!missingPackages) return [];
  const remedies = [{ text: 'install them', command: missingPackages.command }];
  return [
    finding('warning', 'window-libraries', `The window needs ${missingPackages.names.join(', ')}.`, { remedies }),
  ];
}

function sandboxFindings({ window: { sandboxHelper } }: System): Finding[] {
  if (!sandboxHelper) return [];
  const message = "This system does not allow the user namespaces that Electron's sandbox needs.";
  const remedies = [{ text: 'make its helper set-uid', command: sandboxCommand(sandboxHelper) }];
  return [finding('warning', 'no-sandbox', message, { remedies })];
}

function displayFindings({ displays, runtime }: System): Finding[] {
  if (runtime.platform !== 'linux' || displays.some(({ hasSocket }) => hasSocket !== false)) return [];
  const names = displays.map(({ name }) => name).join(' or ');
  const message = `${names ? `No display server listens at ${names}` : 'There is no display'}, so the window cannot open. The commands need none.`;
  const remedies = [
    { text: 'run it on a desktop, and name this computer as ssh://HOST' },
    { text: 'log in with "ssh -X"' },
  ];
  return [finding('note', 'no-display', message, { remedies })];
}

function memoryFindings({ permissions: { sharedMemoryBytes: free }, runtime }: System): Finding[] {
  if (runtime.platform !== 'linux' || (free ?? 0) >= ROOMY_BYTES) return [];
  const state = free === undefined ? 'cannot be written' : `has only ${byteSize(free)} free`;
  const message = `/dev/shm ${state}, so frames reach the window through the temporary folder, which may be slower.`;
  const remount = {
    text: 'make it larger and writable',
    command: 'sudo mount -o remount,rw,size=1G /dev/shm && sudo chmod 1777 /dev/shm',
  };
  const remedies = [runtime.isContainer ? { text: 'start the container with "--shm-size=1g"' } : remount];
  return [finding('note', 'small-shm', message, { remedies })];
}

export const windowCheck: Check<System> = {
  codes: {
    'no-electron': 'Electron has not been downloaded yet, or could not be.',
    'stand-in': 'The window runs on [the older third-party Electron](installing.md#electron).',
    'unfit-electron': 'An Electron of your own is too old, or is one of the releases with no shared memory.',
    'window-libraries': 'System libraries that Electron needs are missing.',
    'no-sandbox': "User namespaces are off, and Electron's sandbox helper is not set-uid.",
    'no-display': 'There is no X11 or Wayland display.',
    'small-shm': '`/dev/shm` is small or read-only.',
  },
  run: (system) =>
    [electronFindings, libraryFindings, sandboxFindings, displayFindings, memoryFindings].flatMap((look) =>
      look(system),
    ),
};
