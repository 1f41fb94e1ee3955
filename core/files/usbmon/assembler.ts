/** Puts payloads together into frames, as uvcvideo does. A frame is a list of places in the file; no byte is copied. */
import type { FrameClock, PayloadFault } from '../../model/arrival';
import { FLAGS_AT, FrameClockReader, PAYLOAD_FLAG, ptsOf } from '../../usb/payload';
import type { Commit } from './commit';

const MOST_FAULTS = 256;
/** Data with the last frame's FID and PTS is a new frame only if it is at least this share of that one's size. */
const LEAST_SHARE_OF_A_FRAME = 0.25;

export interface Piece {
  /** In the file, and in the frame. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

export interface Assembled {
  readonly commit?: Commit;
  readonly sequence: number;
  /** When its first and its last data came, in microseconds. */
  readonly time: number;
  readonly endTime: number;
  readonly bytes: number;
  readonly pieces: readonly Piece[];
  readonly faults: readonly PayloadFault[];
  readonly clock?: FrameClock;
  /** `unfinished`: the stream or the capture stopped first. */
  readonly ending: 'end-flag' | 'next-frame' | 'overflow' | 'unfinished';
  /** The capture began after its stream had, and so perhaps after it had. */
  readonly mayLackStart: boolean;
  /** The capture may have dropped some of its events. */
  readonly mayLackEvents: boolean;
  /** An earlier frame had the end flag. */
  readonly expectsEndFlag: boolean;
  /** The most data that any payload of its stream has held. */
  readonly fullPayload: number;
  /** How many frames in a row, up to this one, have kept the FID of the frame before. */
  readonly sameFidRun: number;
  readonly hasToggled: boolean;
}

/** All that decides where frames begin and end. An assembler that is given a copy goes on as this one would. */
export interface AssemblyState {
  commit?: Commit;
  /** The size at which a frame overflows. */
  limit: number;
  /** `doubtful` is as `open`, for data that follows an end flag with no change of FID. */
  phase: 'waiting' | 'open' | 'doubtful' | 'ended' | 'overflowed';
  fid?: number;
  sequence: number;
  bytes: number;
  pts?: number;
  previous?: { readonly bytes: number; readonly pts?: number };
  /** Faults between two frames go to the second. */
  earlyFaults: readonly PayloadFault[];
  /** Data that belongs to no frame, since the last one or the last change of FID. */
  strayBytes: number;
  hasSeenStart: boolean;
  hasSeenEndFlag: boolean;
  hasToggled: boolean;
  sameFidRun: number;
  fullPayload: number;
  /** The capture lacks what came just before. */
  wasBlind: boolean;
  /** It may lack what came since the last header within a frame. */
  mayLackEvents: boolean;
}

export const startOfStream = (limit: number, commit?: Commit): AssemblyState => ({
  commit,
  limit,
  phase: 'waiting',
  sequence: -1,
  bytes: 0,
  earlyFaults: [],
  strayBytes: 0,
  hasSeenStart: commit !== undefined,
  hasSeenEndFlag: false,
  hasToggled: false,
  sameFidRun: 0,
  fullPayload: 0,
  wasBlind: false,
  mayLackEvents: false,
});

export const isInFrame = ({ phase }: AssemblyState): boolean => phase === 'open' || phase === 'doubtful';

export class Assembler {
  /** Finished frames, for the caller to take away. */
  readonly done: Assembled[] = [];
  private pieces: Piece[] = [];
  private faults: PayloadFault[] = [];
  private clock = new FrameClockReader();
  private isInDoubt = false;
  private time = 0;
  private endTime = 0;

  constructor(public state: AssemblyState) {}

  /** A payload begins, with its header at `at`. `dataBytes` of it are known so far. */
  header(bytes: Uint8Array, at: number, dataBytes: number, time: number): void {
    const { state } = this;
    const flags = bytes[at + FLAGS_AT];
    const fid = flags & PAYLOAD_FLAG.frameId;
    if (fid !== state.fid) this.changeFid(fid);
    if (state.wasBlind && !isInFrame(state) && dataBytes > 0) this.fault({ kind: 'cut' });
    state.wasBlind = false;
    if (dataBytes > 0) this.open(time);
    state.mayLackEvents &&= !isInFrame(state);
    if (flags & PAYLOAD_FLAG.error) this.fault({ kind: 'error-bit', length: dataBytes });
    if (!isInFrame(state)) return;
    state.pts ??= ptsOf(bytes, at);
    this.clock.add(bytes, at, time);
  }

  /** Of `length` bytes, the file has the first `captured` at `from`. */
  data(from: number, length: number, captured: number, time: number): void {
    const { state } = this;
    if (length === 0) return;
    this.open(time);
    if (!isInFrame(state)) {
      state.strayBytes += length;
      return;
    }
    const fitting = Math.min(length, state.limit - state.bytes);
    const held = Math.min(fitting, captured);
    if (held > 0) this.pieces.push({ from, to: state.bytes, length: held });
    state.bytes += held;
    if (held < fitting) this.cut(fitting - held);
    this.endTime = time;
    if (fitting < length) this.close('overflow');
  }

  endPayload(flags: number, dataBytes: number): void {
    const { state } = this;
    state.fullPayload = Math.max(state.fullPayload, dataBytes);
    if (!(flags & PAYLOAD_FLAG.endOfFrame)) return;
    if (isInFrame(state)) this.close('end-flag');
    if (state.phase === 'overflowed') state.phase = 'ended';
    state.hasSeenStart = true;
  }

  /** A payload whose size the capture has, but not even its header. */
  unseenPayload(dataBytes: number, time: number): void {
    const { state } = this;
    if (dataBytes <= 0) return;
    if (state.phase === 'ended') this.changeFid(state.fid ? 0 : 1);
    this.data(0, dataBytes, 0, time);
    if (isInFrame(state) && state.bytes === state.limit) this.close('next-frame');
    state.wasBlind = isInFrame(state);
  }

  /** The capture lacks an unknown number of payloads. */
  unseenEvents(): void {
    if (isInFrame(this.state)) this.fault({ kind: 'cut' });
    this.state.wasBlind = true;
  }

  /** The capture may lack payloads here. */
  doubtEvents(): void {
    this.state.mayLackEvents = true;
    this.isInDoubt = true;
  }

  fault(fault: Omit<PayloadFault, 'offset'>): void {
    const { state } = this;
    if (!isInFrame(state)) {
      if (state.earlyFaults.length < MOST_FAULTS) state.earlyFaults = [...state.earlyFaults, { ...fault, offset: 0 }];
    } else if (this.faults.length < MOST_FAULTS) this.faults.push({ ...fault, offset: state.bytes });
  }

  /** The stream or the capture is over. Faults after the last frame come as an unfinished one with no bytes. */
  finish(time: number): void {
    const { state } = this;
    if (!isInFrame(state) && state.earlyFaults.length > 0) {
      state.phase = 'waiting';
      this.open(time);
    }
    if (isInFrame(state)) this.close('unfinished');
  }

  private cut(length: number): void {
    const last = this.faults.at(-1);
    const adjoins = last?.kind === 'cut' && last.length && (last.offset ?? 0) + last.length === this.state.bytes;
    if (adjoins) this.faults[this.faults.length - 1] = { ...last, length: last.length + length };
    else this.fault({ kind: 'cut', length });
    this.state.bytes += length;
  }

  private changeFid(fid: number): void {
    const { state } = this;
    if (isInFrame(state)) this.close('next-frame');
    state.hasSeenStart ||= state.fid !== undefined;
    state.hasToggled = state.previous !== undefined;
    state.fid = fid;
    state.sequence++;
    state.phase = 'waiting';
    state.strayBytes = 0;
    state.sameFidRun = 0;
  }

  private open(time: number): void {
    const { state } = this;
    if (state.phase !== 'waiting' && state.phase !== 'ended') return;
    state.phase = state.phase === 'waiting' ? 'open' : 'doubtful';
    state.sequence = Math.max(0, state.sequence);
    state.bytes = 0;
    state.pts = undefined;
    this.pieces = [];
    this.faults = [...state.earlyFaults];
    state.earlyFaults = [];
    this.clock = new FrameClockReader();
    this.isInDoubt = state.mayLackEvents;
    this.time = time;
    this.endTime = time;
  }

  /** The driver skips all such data. But from a camera that never toggles FID, it is every frame but the first. */
  private isFrameDespiteFid(ending: Assembled['ending']): boolean {
    const { previous, pts, bytes, hasToggled } = this.state;
    if (ending !== 'end-flag' || !previous) return false;
    const hasOwnPts = pts !== undefined && previous.pts !== undefined && pts !== previous.pts;
    return hasOwnPts || (!hasToggled && bytes >= LEAST_SHARE_OF_A_FRAME * previous.bytes);
  }

  private close(ending: Assembled['ending']): void {
    const { state } = this;
    const wasDoubtful = state.phase === 'doubtful';
    state.phase = ending === 'overflow' ? 'overflowed' : 'ended';
    if (wasDoubtful && !this.isFrameDespiteFid(ending)) {
      state.strayBytes += state.bytes;
      return;
    }
    if (wasDoubtful) {
      state.sequence++;
      state.sameFidRun++;
      state.strayBytes = 0;
    }
    const { commit, sequence, bytes, pts, fullPayload, sameFidRun, hasToggled } = state;
    this.done.push({
      commit,
      sequence,
      time: this.time,
      endTime: this.endTime,
      bytes,
      pieces: this.pieces,
      faults: this.faults,
      clock: this.clock.clock(),
      ending,
      mayLackStart: !state.hasSeenStart,
      mayLackEvents: this.isInDoubt,
      expectsEndFlag: state.hasSeenEndFlag,
      fullPayload,
      sameFidRun,
      hasToggled,
    });
    state.previous = { bytes, pts };
    state.hasSeenEndFlag ||= ending === 'end-flag';
  }
}
