/** Reads one stream's frames in order, from the start of a capture or from a place that was noted earlier. */
import { Assembler, isInFrame, startOfStream, type Assembled, type AssemblyState } from './assembler';
import { commitOf, type Commit } from './commit';
import { eventOf, mayBeVideo, type UsbEvent } from './events';
import type { FileWindow } from './file-window';
import { PacketReader, type Flaw, type Place } from './packets';
import type { Endpoint, Survey } from './survey';
import { firstTransferState, Transfers, type TransferState } from './transfers';

export interface Bookmark {
  readonly place: Place;
  /** How many frames had ended before it. */
  readonly ended: number;
  readonly assembly: Readonly<AssemblyState>;
  readonly transfers: Readonly<TransferState>;
}

export interface ScanOptions {
  readonly window: FileWindow;
  readonly survey: Survey;
  readonly stream: Endpoint;
  /** The size at which a frame overflows. */
  limitOf(commit: Commit | undefined): number;
}

/** The first frame that a scan from there reads whole. */
export const firstWholeAfter = ({ ended, assembly }: Bookmark): number => ended + Number(isInFrame(assembly));

export class Scanner {
  isDone = false;
  /** The most data that was skipped for want of a change of FID, in frames. */
  mostStrayFrames = 0;
  private readonly reader: PacketReader;
  private readonly assembler: Assembler;
  private readonly transfers: Transfers;
  private taken: number;
  private time = 0;

  constructor(
    private readonly options: ScanOptions,
    from?: Bookmark,
  ) {
    this.reader = new PacketReader(options.window, from?.place ?? options.stream.device.from);
    this.assembler = new Assembler(from ? { ...from.assembly } : startOfStream(options.limitOf(undefined)));
    this.transfers = new Transfers(from ? { ...from.transfers } : firstTransferState(false), this.assembler);
    this.taken = from?.ended ?? 0;
  }

  /** The number of the frame that `take` gives next. */
  get position(): number {
    return this.taken;
  }

  /** Frames that have ended and have not been taken. */
  get ready(): readonly Assembled[] {
    return this.assembler.done;
  }

  get offset(): number {
    return this.reader.place.offset;
  }

  get flaw(): Flaw | undefined {
    return this.reader.flaw;
  }

  bookmark(): Bookmark {
    return {
      place: this.reader.place,
      ended: this.taken + this.ready.length,
      assembly: { ...this.assembler.state },
      transfers: { ...this.transfers.state },
    };
  }

  take(): Assembled | undefined {
    const frame = this.assembler.done.shift();
    if (frame) this.taken++;
    return frame;
  }

  /** Reads one packet of the file. */
  step(): void {
    const packet = this.reader.next();
    if (!packet) {
      this.assembler.finish(this.time);
      this.isDone = true;
      return;
    }
    const event = eventOf(packet);
    if (!event) return;
    const { survey, stream } = this.options;
    survey.add(event);
    const { bus, address, until } = stream.device;
    if (event.bus === bus && event.address === address && event.place.offset < until) this.add(event);
  }

  private add(event: UsbEvent): void {
    const { stream } = this.options;
    this.time = event.time;
    if (event.endpoint === stream.address && mayBeVideo(event)) this.transfers.add(event);
    const { previous, strayBytes, hasToggled } = this.assembler.state;
    if (previous && !hasToggled) this.mostStrayFrames = Math.max(this.mostStrayFrames, strayBytes / previous.bytes);
    const commit = commitOf(event);
    if (!commit || commit.interface !== (stream.interface ?? commit.interface)) return;
    this.assembler.finish(event.time);
    this.assembler.state = startOfStream(this.options.limitOf(commit), commit);
    this.transfers.state = firstTransferState(true);
  }
}
