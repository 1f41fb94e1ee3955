import { closeSync } from 'node:fs';
import type { RecordingOptions } from '../../core/bridge/bridge';
import type { RingName } from '../../core/bridge/ring';
import type { Settings } from '../storage/settings';
import type { OpenRequest } from '../sources/open';
import type { CaptureWork } from './capture-thread';
import type { ChosenFiles } from './chosen-files';
import { DecoderHost } from './decoder-host';
import type { FileWork } from './export-thread';
import { Opener } from './opener';
import { createRingFile } from './ring/file';
import { ringOn } from './ring/ring';
import { Thread, type Emit } from './thread';

/** Owns all that the main process holds for one workspace. It shares no thread with another, so it cannot stall one. */
export class WorkspaceHost {
  readonly capture: Thread<CaptureWork>;
  readonly files: Thread<FileWork>;
  readonly decoders: DecoderHost;
  readonly opener: Opener;
  recordingOptions: RecordingOptions = {};
  private readonly rings = { frames: createRingFile(), pictures: createRingFile() };

  constructor(emit: Emit, settings: Settings, chosen: ChosenFiles, launch: OpenRequest) {
    this.capture = new Thread('capture-thread', emit, this.rings.frames?.fd, ({ problem }) =>
      emit({ type: 'ended', problem }),
    );
    this.files = new Thread('export-thread', emit);
    this.decoders = new DecoderHost(ringOn('pictures', this.rings.pictures?.fd));
    this.opener = new Opener(this.capture, settings, chosen, launch);
    this.capture.start();
  }

  get ringPaths(): Record<RingName, string> | undefined {
    const { frames, pictures } = this.rings;
    return frames && pictures && { frames: frames.path, pictures: pictures.path };
  }

  /** Finishes the recording, takes away a half-written export, and lets the camera go. */
  async finish(): Promise<void> {
    const { capture, files } = this;
    this.decoders.end();
    await Promise.allSettled([capture.isRunning && capture.call('close'), files.isRunning && files.call('cancel')]);
  }

  async close(): Promise<void> {
    await this.finish();
    if (this.capture.isRunning) await this.capture.call('end').catch(() => undefined);
    await Promise.all([this.capture.end(), this.files.end()]);
    // Not before the threads have gone, or they might write to whatever takes the numbers next.
    for (const file of Object.values(this.rings)) if (file) closeSync(file.fd);
  }
}
