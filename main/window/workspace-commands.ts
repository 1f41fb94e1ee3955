/** What the main process does for the commands that concern one workspace. */
import { basename } from 'node:path';
import type { HeldFrame, WorkspaceCommands } from '../../core/bridge/bridge';
import { EXPORT_KINDS } from '../../core/export/encoder';
import { Failure } from '../../core/model/failure';
import type { ReadingChanges } from '../../core/model/reading';
import { presetKey } from '../storage/settings';
import { saveBytes } from '../storage/sink';
import { recordingFolder } from './dialogs';
import { measureHandlers } from './measure-commands';
import { pipelineHandlers } from './pipeline-commands';
import type { Handlers, Services } from './services';
import type { WorkspaceHost } from './workspace-host';

async function cameraKey({ capture }: WorkspaceHost): Promise<string> {
  const opened = await capture.call('opened');
  if (!opened?.info.device) throw new Failure('unsupported', 'No camera is open', 'choose one');
  return presetKey(opened.info.device);
}

interface Seen {
  readonly frames: HeldFrame[];
  readonly changes: ReadingChanges;
  readonly findings: string[];
}

async function writeReport(
  { capture, files }: WorkspaceHost,
  output: string,
  { frames, ...seen }: Seen,
): Promise<void> {
  // A report is most needed when the camera answers nothing.
  const modes = await capture.call('modes').catch(() => undefined);
  const controls = await capture.call('controls').catch(() => undefined);
  const opened = await capture.call('opened');
  const log = await capture.call('ioctlLog');
  await files.call('writeReport', output, { source: opened?.info, ...seen, modes, controls, log }, frames);
}

export function workspaceHandlers(services: Services): Handlers<WorkspaceCommands, [WorkspaceHost]> {
  const { settings, chosen, dialogs } = services;
  const configureRecording = ({ capture, recordingOptions }: WorkspaceHost): Promise<void> =>
    capture.call('configureRecording', recordingOptions, recordingFolder(settings));

  return {
    ...pipelineHandlers(services),
    ...measureHandlers(services),
    devices: ({ capture }) => capture.call('devices'),
    open: ({ opener }, intent) => opener.open(intent),
    opened: ({ capture }) => capture.call('opened'),
    close: ({ capture }) => capture.call('close'),
    guess: ({ files }, path) => files.call('guess', chosen.check(path)),
    secondOpinion: ({ files, opener }, changes, found) => files.call('secondOpinion', opener.request, changes, found),
    async pictureFromFile({ files }, reading) {
      const [path] = await dialogs.choose('Compare with a file', 'openFile');
      return path ? { name: basename(path), picture: await files.call('firstPicture', path, reading) } : undefined;
    },

    seek: ({ capture }, index, changes, isPlace) => capture.call('seek', index, changes, isPlace),
    readRecord: ({ capture, decoders }, ticket) =>
      ticket.ring === 'frames' ? capture.call('readRecord', ticket) : decoders.ring.read(ticket),
    pacing: ({ capture }) => capture.call('pacing'),
    setWatching: ({ capture }, watching) => capture.call('setWatching', watching),
    setChanges({ capture, opener }, changes) {
      opener.remember(changes);
      return capture.call('setChanges', changes);
    },
    vouch: ({ capture }, vouchers) => capture.call('vouch', vouchers),
    survey: ({ capture }) => capture.call('survey'),
    lastBadFrame: ({ capture }) => capture.call('lastBadFrame'),
    clearFaults: ({ capture }) => capture.call('clearFaults'),

    modes: ({ capture }) => capture.call('modes'),
    setMode: ({ capture }, request) => capture.call('setMode', request),
    controls: ({ capture }) => capture.call('controls'),
    setControls: ({ capture }, values) => capture.call('setControls', values),
    retryControl: ({ capture }, name) => capture.call('retryControl', name),
    async resetControls({ capture }) {
      await capture.call('applyControls');
    },
    async presets(host) {
      const key = await cameraKey(host);
      return { names: settings.presetNames(key), automatic: settings.automaticPreset(key) };
    },
    async usePreset(host, name, use) {
      const key = await cameraKey(host);
      if (use === 'apply') return host.capture.call('applyControls', settings.preset(key, name));
      if (use === 'save') settings.savePreset(key, name, await host.capture.call('controlValues'));
      else if (use === 'delete') settings.savePreset(key, name);
      else settings.setAutomaticPreset(key, use === 'automate' ? name : undefined);
      return [];
    },
    doctor: ({ capture }, allRates) => capture.call('doctor', allRates),
    stopDoctor: ({ capture }) => capture.call('stopDoctor'),
    saveDoctorReport: ({ capture }, hasPictures) =>
      dialogs.save('camera-report.html', async (output) => {
        const page = await capture.call('doctorReportFile', hasPictures);
        await saveBytes(output, page, { force: true });
      }),
    ioctlLog: ({ capture }) => capture.call('ioctlLog'),

    setRecordingOptions(host, options) {
      host.recordingOptions = options;
      return configureRecording(host);
    },
    async startRecording(host) {
      await configureRecording(host);
      await host.capture.call('startRecording');
    },
    stopRecording: ({ capture }) => capture.call('stopRecording'),
    exportFrames({ files, opener }, intent) {
      const [extension] = EXPORT_KINDS[intent.kind].extensions;
      return dialogs.save(`frame.${extension}`, (output) => files.call('exportFrames', opener.request, intent, output));
    },
    cancelExport: ({ files }) => files.call('cancel'),
    saveReport: (host, frames, changes, findings) =>
      dialogs.save('planescope-report.zip', (output) => writeReport(host, output, { frames, changes, findings })),

    feedDecoder: ({ decoders }, id, reading, data) => decoders.feed(id, reading, data),
    closeDecoder: ({ decoders }, id) => decoders.close(id),
  };
}
