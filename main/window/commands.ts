/** What the main process does for each of the page's commands. */
import { app, dialog, nativeTheme, type BrowserWindow } from 'electron';
import { basename, join } from 'node:path';
import type { Commands, RecordingOptions } from '../../core/bridge/bridge';
import { EXPORT_KINDS } from '../../core/export/encoder';
import { Failure } from '../../core/model/failure';
import { parsePalette } from '../../core/files/palette';
import { presetKey, type Settings } from '../storage/settings';
import { readSmallFile } from '../storage/byte-file';
import { copy } from './clipboard';
import type { DecoderHost } from './decoder-host';
import type { FileWork } from './export-thread';
import type { Opener } from './opener';
import type { Session } from './session';
import type { Thread } from './thread';
import { usbHandlers } from './usb-commands';

export type Handlers = {
  [Name in keyof Commands]: (
    ...args: Parameters<Commands[Name]>
  ) => ReturnType<Commands[Name]> | Promise<ReturnType<Commands[Name]>>;
};

export interface Services {
  readonly window: BrowserWindow;
  readonly session: Thread<Session>;
  readonly files: Thread<FileWork>;
  readonly decoders: DecoderHost;
  readonly settings: Settings;
  readonly opener: Opener;
}

function videosFolder(): string {
  try {
    return app.getPath('videos');
  } catch {
    return app.getPath('home');
  }
}

export function handlersFor({ window, session, files, decoders, settings, opener }: Services): Handlers {
  let recordingOptions: RecordingOptions = {};
  const recordingFolder = (): string =>
    settings.current.preferences.recordingFolder ?? join(videosFolder(), 'Planescope');
  const configureRecording = (): Promise<void> =>
    session.call('configureRecording', recordingOptions, recordingFolder());
  const choose = async (
    title: string,
    ...properties: ('openFile' | 'openDirectory' | 'multiSelections')[]
  ): Promise<string[]> => (await dialog.showOpenDialog(window, { title, properties })).filePaths;
  const save = async (
    defaultPath: string,
    write: (output: string) => Promise<unknown>,
  ): Promise<string | undefined> => {
    const { filePath } = await dialog.showSaveDialog(window, {
      defaultPath,
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return undefined;
    await write(filePath);
    return opener.allow([filePath])[0];
  };
  const cameraKey = async (): Promise<string> => {
    const device = (await session.call('opened'))?.info.device;
    if (!device) throw new Failure('unsupported', 'No camera is open', 'choose one');
    return presetKey(device);
  };

  return {
    ...usbHandlers(opener),
    async startup() {
      const { paths, listen } = opener.launch;
      const launch = paths.length > 0 || listen !== undefined ? { paths, listen } : undefined;
      decoders.close();
      await session.call('setWatching', true);
      return {
        preferences: settings.current.preferences,
        notice: settings.notice,
        launch,
        current: await session.call('opened'),
      };
    },
    savePreferences(changed) {
      nativeTheme.themeSource = changed.theme;
      settings.update(({ preferences }) => ({ preferences: { ...preferences, ...changed } }));
    },
    devices: () => session.call('devices'),
    recentFiles: () => opener.recentFiles(),
    chooseFiles: async () =>
      opener.allow(await choose('Open a recording, a raw file or a sequence', 'openFile', 'multiSelections')),
    choosePalette: async () =>
      (await choose('Open a palette', 'openFile')).map((path) => parsePalette(readSmallFile(path))).at(0),
    open: (intent) => opener.open(intent),
    close: () => session.call('close'),
    guess: (path) => files.call('guess', opener.check(path)),
    async pictureFromFile(reading) {
      const [path] = await choose('Compare with a file', 'openFile');
      return path ? { name: basename(path), picture: await files.call('firstPicture', path, reading) } : undefined;
    },

    seek: (index, changes) => session.call('seek', index, changes),
    pacing: () => session.call('pacing'),
    setWatching: (isWatching) => session.call('setWatching', isWatching),
    setChanges(changes) {
      opener.remember(changes);
      return session.call('setChanges', changes);
    },
    modes: () => session.call('modes'),
    setMode: (request) => session.call('setMode', request),
    controls: () => session.call('controls'),
    setControls: (values) => session.call('setControls', values),
    retryControl: (name) => session.call('retryControl', name),
    resetControls: async () => void (await session.call('applyControls')),
    async presets() {
      const key = await cameraKey();
      return { names: settings.presetNames(key), automatic: settings.automaticPreset(key) };
    },
    async usePreset(name, use) {
      const key = await cameraKey();
      if (use === 'apply') return session.call('applyControls', settings.preset(key, name));
      if (use === 'save') settings.savePreset(key, name, await session.call('controlValues'));
      else if (use === 'delete') settings.savePreset(key, name);
      else settings.setAutomaticPreset(key, use === 'automate' ? name : undefined);
      return [];
    },
    survey: () => session.call('survey'),
    lastBadFrame: () => session.call('lastBadFrame'),
    clearFaults: () => session.call('clearFaults'),
    doctor: (allRates) => session.call('doctor', allRates),
    stopDoctor: () => session.call('stopDoctor'),
    saveDoctorReport: (hasPictures) =>
      save('camera-report.html', async (output) =>
        files.call('saveBytes', output, await session.call('doctorReportFile', hasPictures)),
      ),
    ioctlLog: () => session.call('ioctlLog'),

    setRecordingOptions(options) {
      recordingOptions = options;
      return configureRecording();
    },
    async recordingFolder(chooses) {
      const [folder] = chooses ? await choose('Keep recordings in', 'openDirectory') : [];
      if (folder) settings.update(({ preferences }) => ({ preferences: { ...preferences, recordingFolder: folder } }));
      await configureRecording();
      return recordingFolder();
    },
    startRecording: () => configureRecording().then(() => session.call('startRecording')),
    stopRecording: () => session.call('stopRecording'),
    exportFrames: (intent) =>
      save(`frame.${EXPORT_KINDS[intent.kind].extensions[0]}`, (output) =>
        files.call('exportFrames', opener.request ?? opener.launch, intent, output),
      ),
    cancelExport: () => files.call('cancel'),
    copy,
    savePng: (bytes) => save('comparison.png', (output) => files.call('saveBytes', output, bytes)),
    saveReport: (frames, changes, findings) =>
      save('planescope-report.zip', async (output) => {
        // A report is most needed when the camera answers nothing.
        const [modes, controls] = await Promise.all([
          session.call('modes').catch(() => undefined),
          session.call('controls').catch(() => undefined),
        ]);
        const report = {
          source: (await session.call('opened'))?.info,
          changes,
          findings,
          modes,
          controls,
          log: await session.call('ioctlLog'),
        };
        await files.call('writeReport', output, report, frames);
      }),

    feedDecoder: (id, reading, data) => decoders.feed(id, reading, data),
    closeDecoder: (id) => decoders.close(id),
  };
}
