import { setTimeout as sleep } from 'node:timers/promises';
import { soundClaim } from '../../core/analysis/claim';
import { Failure } from '../../core/failure';
import { finding, type Finding } from '../../core/finding';
import { typedName } from '../../core/formats/names';
import { formatOf } from '../../core/formats/table';
import type { Reading } from '../../core/reading';
import { sizeText, type Control, type ModeRequest, type SourceInfo } from '../../core/source';
import { listControls, rereadControl } from '../../native/controls';
import { Device } from '../../native/device';
import { explain } from '../../native/device-errors';
import { Poll, SystemError, type Kernel } from '../../native/kernel';
import { formatsOf } from '../../native/modes';
import { currentMode, requestMode, takeSignal } from '../../native/negotiate';
import { startStream, type Stream } from '../../native/stream';
import { V4L2 } from '../../native/videodev';
import type { Delivery, LiveSource } from './source';

const POLL_MILLISECONDS = 100;
/** A node that says it has failed, yet gives no error, is believed after this many polls. */
const MOST_FALSE_ALARMS = 20;
const JPEG_420 = 2;

/** A V4L2 capture device, real or virtual. */
export class Camera implements LiveSource {
  readonly isLive = true;
  readonly device: Device;
  info!: SourceInfo;
  /** How long a stream may send nothing before that is a failure. */
  patienceSeconds = 10;
  onControlsChange?: (changed: readonly Control[]) => void;
  /** While nothing shows or records the frames, copying them out is saved. */
  wantsBytes = (): boolean => true;
  private known?: readonly Control[];
  private negotiated: Finding[] = [];
  private buffers?: number;
  private grantedBuffers?: number;

  constructor(kernel: Kernel, path: string) {
    try {
      this.device = new Device(kernel, path);
    } catch (error) {
      throw explain(error, { kernel, path });
    }
    try {
      const { unfitness } = this.device;
      if (unfitness) throw unfitness;
      this.refresh();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Runs calls on the device, and turns their errors into advice. */
  use<T>(work: (device: Device) => T): T {
    try {
      return work(this.device);
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** Only while not streaming. */
  setMode(request: ModeRequest): void {
    this.buffers = request.buffers ?? this.buffers;
    try {
      this.negotiated = this.use((device) => requestMode(device, request));
    } finally {
      // Another input or standard may have other controls.
      this.known = undefined;
      this.refresh();
    }
  }

  /** Reads the format again, which a control such as a flip can change. */
  refresh(): void {
    const { reported, sizeimage, fps } = this.use(currentMode);
    const { identity } = this.device;
    const { claim, findings } = soundClaim(
      { ...reported, ...(reported.format === 'AJPG' && this.aspeedControls()) },
      sizeimage,
    );
    const kind = identity.bus === 'virtual' && identity.driver === 'planescope' ? 'virtual' : 'device';
    const info = {
      kind,
      name: identity.card,
      claim,
      sizeimage,
      fps,
      buffers: this.grantedBuffers,
      device: identity,
      findings: [...this.negotiated, ...findings, ...this.signalFindings()],
    } as const;
    if (JSON.stringify(info) !== JSON.stringify(this.info)) this.info = info;
  }

  /** Listed once, and then kept up to date by the driver's events while it streams. */
  controls(): readonly Control[] {
    if (this.known) return this.known;
    const known = (this.known = this.use(listControls));
    for (const { id } of known) this.use((device) => device.optional('SUBSCRIBE_EVENT', { type: V4L2.EVENT_CTRL, id }));
    return known;
  }

  /** Reads these controls again, or all of them. A program hears no events for its own changes, so it calls this after them. */
  rereadControls(ids?: ReadonlySet<number>): void {
    const before = this.controls();
    this.known = before.map((control) =>
      ids?.has(control.id) === false ? control : this.use((device) => rereadControl(device, control)),
    );
    const changed = this.known.filter(
      (control, index) => control !== before[index] && JSON.stringify(control) !== JSON.stringify(before[index]),
    );
    if (changed.some(({ flags }) => !flags.includes('read-only'))) this.refresh();
    if (changed.length > 0) this.onControlsChange?.(changed);
  }

  async *frames(stop: AbortSignal): AsyncGenerator<Delivery> {
    let stream: Stream | undefined;
    try {
      this.device.optional('SUBSCRIBE_EVENT', {
        type: V4L2.EVENT_SOURCE_CHANGE,
        id: this.device.optional('G_INPUT', 0),
      });
      stream = this.start();
      for (let lastFrame = performance.now(), alarms = 0; !stop.aborted;) {
        const signals = await this.device.node.poll(POLL_MILLISECONDS);
        if (signals & Poll.event && this.takeEvents()) {
          stream.stop();
          stream = undefined;
          if (!(await this.followSource(stop))) return;
          [stream, lastFrame] = [this.start(), performance.now()];
          continue;
        }
        const frame = signals & ~Poll.event ? stream.take(this.wantsBytes()) : undefined;
        if (frame) {
          yield { frame, claim: this.info.claim };
          [lastFrame, alarms] = [performance.now(), 0];
        } else if (signals & (Poll.error | Poll.hangUp) && ++alarms > MOST_FALSE_ALARMS) {
          throw new SystemError(signals & Poll.hangUp ? 'ENODEV' : 'EIO', 'poll');
        } else this.checkPatience(lastFrame);
      }
    } catch (error) {
      throw this.explained(error);
    } finally {
      stream?.stop();
    }
  }

  close(): void {
    this.device.node.close();
  }

  private start(): Stream {
    this.refresh();
    const format = formatOf(this.info.claim.format);
    const stream = startStream(this.device, {
      sizeimage: this.info.sizeimage ?? [],
      buffers: this.buffers,
      wholeBuffers: format.kind === 'coded' && format.needsWholeBuffer,
    });
    if (stream.buffers !== this.grantedBuffers)
      this.info = { ...this.info, buffers: (this.grantedBuffers = stream.buffers) };
    return stream;
  }

  private checkPatience(since: number): void {
    const seconds = Math.max(this.patienceSeconds, 3 / (this.info.fps ?? 1));
    if (performance.now() - since < 1000 * seconds) return;
    throw new Failure(
      'no-frames',
      `${this.device.path} started streaming but has sent no frame for ${seconds} seconds`,
      'check the signal, the cable and any trigger mode, or try a smaller size',
    );
  }

  /** True if the source has changed, so that the stream must start again. */
  private takeEvents(): boolean {
    const changed = new Set<number>();
    let hasSourceChanged = false;
    for (let event; (event = this.device.optional('DQEVENT', {}, ['ENOENT', 'ENOTTY']));) {
      if (event.type === V4L2.EVENT_CTRL) changed.add(event.id);
      hasSourceChanged ||= event.type === V4L2.EVENT_SOURCE_CHANGE;
      if (event.pending === 0) break;
    }
    if (changed.size > 0) this.rereadControls(changed);
    return hasSourceChanged;
  }

  /** Waits for a steady signal and takes on its timings. False if stopped first. */
  private async followSource(stop: AbortSignal): Promise<boolean> {
    if (!this.device.optional('G_DV_TIMINGS', {})) return true;
    for (const since = performance.now(); !stop.aborted; await sleep(POLL_MILLISECONDS)) {
      const timings = this.device.optional('QUERY_DV_TIMINGS', {}, ['ENOLINK', 'ENOLCK', 'ERANGE']);
      if (timings) {
        takeSignal(this.device, timings);
        return true;
      }
      this.checkPatience(since);
    }
    return false;
  }

  private signalFindings(): Finding[] {
    const input = this.use((device) => device.optional('ENUMINPUT', { index: device.optional('G_INPUT', 0) }));
    const isDead = input && input.status & (V4L2.IN_ST_NO_POWER | V4L2.IN_ST_NO_SIGNAL);
    return isDead
      ? [finding('warning', 'no-signal', `The driver reports no signal on the input "${input.name}".`)]
      : [];
  }

  private aspeedControls(): Partial<Reading> {
    const valueOf = (id: number): number | undefined => this.use((device) => device.optional('G_CTRL', { id })?.value);
    return {
      ajpgQuality: valueOf(V4L2.CID_JPEG_COMPRESSION_QUALITY),
      ajpgSubsampling: valueOf(V4L2.CID_JPEG_CHROMA_SUBSAMPLING) === JPEG_420 ? '420' : '444',
    };
  }

  /** For each of the first formats, the largest size that takes at most half as much of the bus. */
  private lighterModes(): string[] {
    const cost = (fourcc: string, { width, height }: { width: number; height: number }): number =>
      width * height * (formatOf(fourcc).kind === 'coded' ? 0.2 : 1);
    const budget = cost(this.info.claim.format, this.info.claim) / 2;
    const lighter = formatsOf(this.device).flatMap(({ fourcc, sizes }) =>
      sizes
        .filter((size) => cost(fourcc, size) <= budget)
        .slice(0, 1)
        .map((size) => `${typedName(fourcc)} ${sizeText(size)}`),
    );
    return lighter.slice(0, 3);
  }

  private explained(error: unknown): unknown {
    const { kernel, path, caps } = this.device;
    const format = (): string => `${typedName(this.info.claim.format)} ${sizeText(this.info.claim)}`;
    return explain(error, {
      kernel,
      path,
      format,
      lighterModes: () => this.lighterModes(),
      usesMediaController: (caps & V4L2.CAP_IO_MC) !== 0,
    });
  }
}
