/** What the main process does for the commands that concern the whole window. */
import { nativeTheme } from 'electron';
import type { WindowCommands, WorkspaceStart } from '../../core/bridge/bridge';
import { parsePalette } from '../../core/files/palette';
import { saveBytes } from '../storage/sink';
import { readSmallFile } from '../storage/byte-file';
import { boardHandlers } from './board-commands';
import { copy } from './clipboard';
import { hasPageCrashed } from './crashes';
import { recordingFolder } from './dialogs';
import type { Handlers, Services } from './services';
import { usbHandlers } from './usb-commands';
import type { WorkspaceHost } from './workspace-host';

function startOf(workspace: number, { opener, decoders, recordingOptions }: WorkspaceHost): WorkspaceStart {
  const { paths, listen } = opener.launch;
  const isNamed = paths.length > 0 || listen !== undefined;
  // A page that has been loaded again knows nothing of the old one's decoder.
  decoders.close();
  return {
    workspace,
    launch: isNamed ? { paths, listen } : undefined,
    recordingOptions,
    isUsed: opener.request !== opener.launch,
  };
}

export function windowHandlers(services: Services): Handlers<WindowCommands> {
  const { settings, chosen, dialogs, hosts } = services;
  return {
    ...boardHandlers(services),
    ...usbHandlers(chosen),
    startup: () => ({
      preferences: settings.current.preferences,
      notice: settings.notice,
      hasCrashed: hasPageCrashed(),
      workspaces: [...hosts.all].map(([workspace, host]) => startOf(workspace, host)),
    }),
    savePreferences(changed) {
      nativeTheme.themeSource = changed.theme;
      settings.update(({ preferences }) => ({ preferences: { ...preferences, ...changed } }));
    },
    addWorkspace: () => hosts.add(),
    removeWorkspace: (workspace) => hosts.remove(workspace),
    recentFiles: () => chosen.recent(),
    async chooseFiles() {
      const paths = await dialogs.choose('Open a recording, a raw file or a sequence', 'openFile', 'multiSelections');
      return chosen.allow(paths);
    },
    async choosePalette() {
      const [path] = await dialogs.choose('Open a palette', 'openFile');
      return path ? parsePalette(readSmallFile(path)) : undefined;
    },
    async recordingFolder(chooses) {
      const [chosenFolder] = chooses ? await dialogs.choose('Keep recordings in', 'openDirectory') : [];
      if (chosenFolder)
        settings.update(({ preferences }) => ({ preferences: { ...preferences, recordingFolder: chosenFolder } }));
      const folder = recordingFolder(settings);
      // A source that hangs is not waited for.
      for (const { capture, recordingOptions } of hosts.all.values())
        capture.call('configureRecording', recordingOptions, folder).catch(() => undefined);
      return folder;
    },
    copy,
    savePng: (bytes) => dialogs.save('comparison.png', (output) => saveBytes(output, bytes, { force: true })),
  };
}
