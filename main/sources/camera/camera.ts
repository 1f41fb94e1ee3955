import { setTimeout as sleep } from 'node:timers/promises';
import { soundClaim } from '../../../core/diagnosis/reports/claim';
import { withLinkSpeed } from '../../../core/diagnosis/reports/granted-mode';
import { attempt } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import type { Room } from '../../../core/model/frame';
import type { Evidence, Silence } from '../../../core/model/evidence';
import type { Reading } from '../../../core/model/reading';
import type { Control, ModeRequest, Modes, SourceInfo } from '../../../core/model/source';
import { ControlBoard } from '../../../native/v4l2/controls/board';
import { Device } from '../../../native/v4l2/device';
import { explain } from '../../../native/v4l2/device-errors';
import { unfitnessOf } from '../../../native/v4l2/discovery';
import { errnoOf, Poll, SystemError, type Kernel } from '../../../native/ffi/kernel';
import { modesOf } from '../../../native/v4l2/modes';
import { currentMode, requestMode } from '../../../native/v4l2/negotiate';
import { V4L2 } from '../../../native/v4l2/videodev';
import { NodePipeline } from '../../pipeline/node-pipeline';
import { Capture } from './capture';
import { EvidenceFile } from './evidence-file';
import { explained, silenceFailure } from './failures';
import { isDisconnected, Outages } from './outages';
import { followSignal, signalFindings, takeEvents } from './signal';
import type { Delivery, LiveSource } from '../source';

const POLL_MILLISECONDS = 100;
/** A node that says it has failed, yet gives no error, is believed after this many polls. */
const MOST_FALSE_ALARMS = 20;
/** A camera that has dropped off the bus by itself is back on it by then. */
const RETURN_MILLISECONDS = 1500;
const JPEG_420 = 2;

/** A V4L2 capture device, real or virtual. */
export class Camera implements LiveSource {
  readonly isLive = true;
  readonly device: Device;
  /** Only on a board. */
  readonly outages?: Outages;
  info!: SourceInfo;
  /** How long a stream may send nothing before that is a failure. */
  patienceSeconds = 10;
  /** The rate that the user asked for, which later modes keep as far as they can. */
  preferredFps?: number;
  /** Whether a start that is refused for lack of bandwidth is followed by a search for modes that fit. */
  triesLighterModes = true;
  onControlsChange?: (changed: readonly Control[]) => void;
  /** While nothing shows or records the frames, copying them out is saved. */
  wantsBytes = (): boolean => true;
  private readonly board: ControlBoard;
  private readonly file: EvidenceFile;
  private negotiated: Finding[] = [];
  private flaw?: Finding;
  private buffers?: number;
  private capture?: Capture;
  private sought?: { readonly pipeline?: NodePipeline };

  constructor(kernel: Kernel, path: string) {
    this.outages = kernel.remote && new Outages(kernel.remote);
    this.file = new EvidenceFile(kernel, path);
    try {
      this.device = new Device(kernel, path);
    } catch (error) {
      this.file.close();
      throw explain(error, { kernel, path });
    }
    this.board = new ControlBoard(this.device, () => this.pipeline?.controlParts() ?? []);
    this.board.onChange = (changed) => this.onControlsChange?.(changed);
    try {
      const { bufferType } = this.device;
      const unfitness = unfitnessOf(this.device);
      if (unfitness) throw unfitness;
      const formats = this.file.isUsb ? this.use((device) => device.list('ENUM_FMT', { type: bufferType })) : [];
      this.file.noteOffered(formats.map(({ pixelformat }) => pixelformat));
      this.refresh();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The controls that have been read so far. */
  get knownControls(): Control[] {
    return this.board.known;
  }

  /** Undefined unless it is a node of a media pipeline. */
  get pipeline(): NodePipeline | undefined {
    this.sought ??= { pipeline: NodePipeline.of(this.device) };
    return this.sought.pipeline;
  }

  modes(): Modes {
    const modes = this.use(modesOf);
    return this.pipeline?.marked({ ...modes, hasPipeline: true }) ?? modes;
  }

  /** For when the pipeline has been changed from outside: another sensor may feed the node. */
  forgetControls(): void {
    this.board.forget();
  }

  /** Runs calls on the device, and turns their errors into advice. */
  use<T>(work: (device: Device) => T): T {
    try {
      return work(this.device);
    } catch (error) {
      throw explained(this, this.file, error);
    }
  }

  /** Lists, reads or sets controls, beside the stream. A control such as a flip can change the format. */
  async useControls<T>(work: (board: ControlBoard) => Promise<T>): Promise<T> {
    try {
      return await work(this.board);
    } catch (error) {
      throw explained(this, this.file, error);
    } finally {
      await attempt(() => this.refresh());
    }
  }

  /** Only while not streaming. */
  setMode(request: ModeRequest): void {
    const { input, standard, timings, configure } = request;
    this.buffers = request.buffers ?? this.buffers;
    this.preferredFps = request.fps ?? this.preferredFps;
    try {
      if (configure) this.pipeline?.configure(request);
      const own = configure && this.pipeline ? { ...request, fps: undefined } : request;
      const differences = this.use((device) => requestMode(device, own, this.preferredFps));
      this.negotiated = differences.map((found) => withLinkSpeed(found, this.evidence()));
    } finally {
      // Another input, standard or sensor may have other controls.
      if (input !== undefined || standard || timings || configure) this.board.forget();
      this.refresh();
    }
  }

  /** Gives a function that puts the present mode back. */
  rememberMode(): () => void {
    const { preferredFps, negotiated } = this;
    const { reported, fps } = this.use(currentMode);
    const { format, width, height, strides, field } = reported;
    return () => {
      this.use((device) => requestMode(device, { format, width, height, strides, field, fps }));
      this.preferredFps = preferredFps;
      this.negotiated = negotiated;
      this.refresh();
    };
  }

  refresh(): void {
    const { reported, sizeimage, fps } = this.use(currentMode);
    const { identity } = this.device;
    const { claim, findings } = soundClaim(
      { ...reported, ...(reported.format === 'AJPG' && this.aspeedControls()) },
      sizeimage,
    );
    const kind = identity.bus === 'virtual' && identity.driver === 'planescope' ? 'virtual' : 'device';
    const ofLink = [...(this.flaw ? [this.flaw] : []), ...(this.outages?.findings ?? [])];
    const info = {
      kind,
      name: this.file.productName ?? identity.card,
      claim,
      sizeimage,
      fps,
      buffers: this.capture?.buffers ?? this.info?.buffers,
      device: identity,
      usb: this.info?.usb ?? this.file.description,
      clockHz: this.file.clockHz,
      findings: [...this.negotiated, ...findings, ...this.use(signalFindings), ...ofLink],
    } as const;
    if (JSON.stringify(info) !== JSON.stringify(this.info)) this.info = info;
  }

  /** What is known now. It sends nothing to the camera, so it has the controls only once they have been listed. */
  evidence(): Evidence {
    return this.file.gather(this.device.identity, this.info, this.board.isListed ? this.board.known : undefined);
  }

  /** Undefined unless it is streaming. */
  silence(): Silence | undefined {
    try {
      return this.capture?.silence();
    } catch (error) {
      // The stream meets the same error, and explains it.
      if (error instanceof SystemError) return undefined;
      throw error;
    }
  }

  async *frames(stop: AbortSignal, room?: Room): AsyncGenerator<Delivery> {
    try {
      yield* this.outages ? this.throughOutages(this.outages, stop, room) : this.throughSourceChanges(stop, room);
    } catch (error) {
      const mayReturn = errnoOf(error) === 'ENODEV' && this.file.isUsb && this.patienceSeconds < Infinity;
      if (mayReturn) await sleep(RETURN_MILLISECONDS);
      throw explained(this, this.file, error);
    }
  }

  close(): void {
    this.device.node.close();
    this.sought?.pipeline?.close();
    this.file.close();
  }

  private async *throughOutages(outages: Outages, stop: AbortSignal, room?: Room): AsyncGenerator<Delivery> {
    try {
      while (!stop.aborted) {
        try {
          // The board may have been started again meanwhile.
          if (outages.present) this.takeModeAgain();
          return yield* this.throughSourceChanges(stop, room);
        } catch (error) {
          if (!isDisconnected(error)) throw error;
          await outages.outlast(stop, this.patienceSeconds === Infinity);
        }
      }
    } finally {
      outages.noteStop();
    }
  }

  private takeModeAgain(): void {
    const { claim, fps } = this.info;
    const { format, width, height, strides, field } = claim;
    requestMode(this.device, { format, width, height, strides, field, fps });
  }

  private async *throughSourceChanges(stop: AbortSignal, room?: Room): AsyncGenerator<Delivery> {
    this.device.optional('SUBSCRIBE_EVENT', { type: V4L2.EVENT_SOURCE_CHANGE, id: this.device.optional('G_INPUT', 0) });
    while (!stop.aborted) {
      yield* this.untilSourceChanges(stop, room);
      await this.awaitSignal(stop);
    }
  }

  private async *untilSourceChanges(stop: AbortSignal, room?: Room): AsyncGenerator<Delivery> {
    this.refresh();
    const { node } = this.device;
    const capture = new Capture(this.device, this.info, this.buffers, this.file.metadataNode());
    this.capture = capture;
    try {
      this.file.noteBus();
      this.refresh();
      let alarms = 0;
      while (!stop.aborted) {
        const signals = await node.poll(POLL_MILLISECONDS);
        if (signals & Poll.event && this.hasSourceChanged()) return;
        const taken = signals & ~Poll.event ? capture.take(this.wantsBytes(), room) : undefined;
        if (taken) {
          this.noteLink(capture);
          yield { ...taken, claim: this.info.claim };
          capture.restartWait();
          alarms = 0;
        } else if (signals & (Poll.error | Poll.hangUp) && ++alarms > MOST_FALSE_ALARMS) {
          throw new SystemError(signals & Poll.hangUp ? 'ENODEV' : 'EIO', 'poll');
        } else if (capture.silentSeconds >= this.patience) {
          throw silenceFailure(this, capture.silence());
        }
      }
    } finally {
      this.capture = undefined;
      capture.stop();
      if (this.device.node !== node) this.board.forget();
    }
  }

  private noteLink({ flaw }: Capture): void {
    const hasResumed = this.outages?.noteFrame();
    if (!hasResumed && flaw === this.flaw) return;
    this.flaw = flaw;
    this.refresh();
  }

  private get patience(): number {
    return Math.max(this.patienceSeconds, 3 / (this.info.fps ?? 1));
  }

  /** Controls that have changed are read again beside the stream. If the camera has gone, the stream will tell. */
  private hasSourceChanged(): boolean {
    const { changedControls, hasSourceChanged } = takeEvents(this.device);
    if (changedControls.size > 0) void attempt(() => this.useControls((board) => board.reread(changedControls)));
    return hasSourceChanged;
  }

  private async awaitSignal(stop: AbortSignal): Promise<void> {
    const since = performance.now();
    while (!stop.aborted && !followSignal(this.device)) {
      const seconds = Math.floor((performance.now() - since) / 1000);
      if (seconds >= this.patience) throw silenceFailure(this, { seconds, delivered: 0 });
      await sleep(POLL_MILLISECONDS);
    }
  }

  private aspeedControls(): Partial<Reading> {
    const valueOf = (id: number): number | undefined => this.use((device) => device.optional('G_CTRL', { id })?.value);
    return {
      ajpgQuality: valueOf(V4L2.CID_JPEG_COMPRESSION_QUALITY),
      ajpgSubsampling: valueOf(V4L2.CID_JPEG_CHROMA_SUBSAMPLING) === JPEG_420 ? '420' : '444',
    };
  }
}
