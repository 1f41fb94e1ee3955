/** One video stream of a usbmon capture, as numbered frames. The file is read no further than it has to be. */
import { jpegDamage } from '../../codecs/jpeg/integrity';
import {
  descriptorFindings,
  flawFinding,
  fragmentFindings,
  modeChange,
  otherStream,
  stuckFid,
} from '../../diagnosis/reports/bus-captures';
import { Failure } from '../../model/failure';
import { bareFrame, BUFFER_FLAG_ERROR, type Frame } from '../../model/frame';
import type { Arrival } from '../../model/arrival';
import type { Reading } from '../../model/reading';
import type { FileOptions } from '../identify';
import type { Assembled } from './assembler';
import type { Commit } from './commit';
import { lacksEndFlag, verdictOn, type Verdict } from './faults';
import { FileWindow, type CaptureFile } from './file-window';
import { FrameStore } from './frame-store';
import { Ledger } from './ledger';
import { noSuchStream, noVideo, noWholeFrame } from './messages';
import { codedFormatOf, Modes, type Sample, type StreamMode } from './modes';
import { Survey, type Endpoint } from './survey';

const FRAMES_SAMPLED = 8;
const HEAD_BYTES = 16;
/** Finding a gap in a JPEG takes decoding it. In a larger file, that waits until the frame is read. */
const LARGEST_FILE_DECODED = 2 ** 25;
const VIDEO_CODECS = ['H264', 'HEVC', 'VP80'];
/** An FID that has stayed for so many more frames is stuck. */
const STUCK_FRAMES = 2;

export interface CaptureOptions extends FileOptions {
  /** Which of the capture's video streams, in the order in which they start. */
  readonly input?: number;
}

const keyOf = (commit?: Commit): string => [commit?.format, commit?.frame, commit?.frameBytes].join();
const mayBeFragment = ({ mayLackStart, ending }: Assembled): boolean => mayLackStart || ending === 'unfinished';
const formatIn = ({ claim }: StreamMode): string => (claim instanceof Failure ? '' : claim.format);

export class UsbCapture {
  readonly ledger = new Ledger();
  readonly stream: Endpoint;
  /** The first frame's. */
  readonly claim: Reading;
  readonly commit?: Commit;
  private readonly survey: Survey;
  private readonly modes: Modes;
  private readonly knownModes = new Map<string, StreamMode>();
  private readonly store: FrameStore;
  /** For the frames' bytes, which lie behind the place that the store has reached. */
  private readonly window: FileWindow;
  /** The store's numbers of the fragments that are not counted as frames, in order. */
  private readonly leftOut: number[] = [];
  private buffer = new Uint8Array(0);
  private previous?: { readonly commit?: Commit; readonly mode: StreamMode };
  private streamsNoted = 0;

  constructor(
    private readonly file: CaptureFile,
    name: string,
    options: CaptureOptions,
  ) {
    const { input = 0 } = options;
    const window = new FileWindow(file);
    const survey = new Survey(window, name, ({ streams }) => streams.length > input);
    if (survey.streams.length === 0) throw noVideo(name, survey);
    if (survey.streams.length <= input) throw noSuchStream(name, survey, input);
    const stream = survey.streams[input];
    this.survey = survey;
    this.stream = stream;
    this.window = new FileWindow(file);
    this.modes = new Modes(stream, name, options);
    this.store = new FrameStore({ window, survey, stream, limitOf: (commit) => this.modes.limitOf(commit) });
    this.ledger.note(...descriptorFindings(stream));

    this.index(1);
    if (!this.previous) throw noWholeFrame(name, stream, this.store.leader.flaw);
    const { commit, mode } = this.previous;
    if (mode.claim instanceof Failure) throw mode.claim;
    this.claim = mode.claim;
    this.commit = commit;
  }

  get isIndexed(): boolean {
    const { isDone, ready } = this.store.leader;
    return isDone && ready.length === 0;
  }

  /** From the share of the stream that has been indexed. */
  get likelyFrames(): number {
    const { frames } = this.ledger;
    const start = this.stream.device.from.offset;
    return this.isIndexed
      ? frames
      : Math.ceil((frames * (this.file.size - start)) / (this.store.leader.offset - start));
  }

  /** Goes on until there are so many frames, the file ends, or `isTimeUp`. */
  index(frames: number, isTimeUp?: () => boolean): void {
    const { store } = this;
    while (this.ledger.frames < frames && store.readAhead(1, isTimeUp).length > 0) {
      const number = store.leader.position;
      const frame = store.take();
      if (frame) this.add(frame, number);
    }
    this.noteWhatWasPassed();
  }

  /** Undefined past the last frame. Its bytes last until the next call of anything here. */
  read(index: number): { frame: Frame; claim: Reading; arrival: Arrival } | undefined {
    this.index(index + 1);
    if (index >= this.ledger.frames) return undefined;
    const number = this.leftOut.reduce((shifted, fragment) => shifted + Number(fragment <= shifted), index);
    const assembled = this.store.at(number);
    if (!assembled) throw new Failure('file-damaged', `Frame ${index} is no longer in the file`, 'open it again');
    const mode = this.modeOf(assembled);
    if (mode.claim instanceof Failure)
      throw new Failure('impossible-reading', mode.claim.problem.cause, mode.claim.problem.remedy);
    const data = this.bytesOf(assembled);
    const verdict = this.judge(assembled, mode, () => data);
    this.ledger.markFaults(index, verdict);
    const { sequence, time, endTime, clock = {} } = assembled;
    const { faults, isFlagged } = verdict;
    return {
      frame: { ...bareFrame(data, sequence), timestamp: time, flags: isFlagged ? BUFFER_FLAG_ERROR : 0 },
      claim: mode.claim,
      arrival: { dequeuedAt: endTime, clock, ...(faults.length > 0 && { payloadFaults: faults }) },
    };
  }

  private add(frame: Assembled, number: number): void {
    const { ledger, previous } = this;
    const mode = this.modeOf(frame);
    if (mayBeFragment(frame) && !this.isWhole(frame, mode)) {
      this.leftOut.push(number);
      ledger.noteCuts(frame.faults);
      ledger.note(...fragmentFindings(frame));
      return;
    }
    if (mode !== previous?.mode) ledger.note(...mode.findings);
    if (previous) ledger.note(...modeChange(ledger.frames, previous, { commit: frame.commit, mode }));
    if (frame.sameFidRun >= STUCK_FRAMES) ledger.note(stuckFid(true));
    const isWorthDecoding = this.file.size <= LARGEST_FILE_DECODED || lacksEndFlag(frame) || frame.mayLackEvents;
    ledger.add(frame, this.judge(frame, mode, isWorthDecoding ? () => this.bytesOf(frame) : undefined));
    this.previous = { commit: frame.commit, mode };
  }

  private noteWhatWasPassed(): void {
    const { ledger, survey } = this;
    const { flaw } = this.store.leader;
    for (; this.streamsNoted < survey.streams.length; this.streamsNoted++) {
      const other = survey.streams[this.streamsNoted];
      if (other !== this.stream) ledger.note(otherStream(other, this.streamsNoted));
    }
    if (this.store.leader.mostStrayFrames >= STUCK_FRAMES) ledger.note(stuckFid(false));
    if (flaw) ledger.note(flawFinding(flaw));
  }

  private isWhole(frame: Assembled, mode: StreamMode): boolean {
    if (mode.wholeBytes !== undefined) return frame.bytes === mode.wholeBytes;
    if (formatIn(mode) === 'MJPG') return jpegDamage(this.bytesOf(frame)) === undefined;
    return frame.ending !== 'unfinished' && codedFormatOf(this.sampleOf(frame).head) === formatIn(mode);
  }

  private judge(frame: Assembled, mode: StreamMode, bytes?: () => Uint8Array): Verdict {
    const format = formatIn(mode);
    return verdictOn(frame, {
      wholeBytes: mode.wholeBytes,
      isVideoCodec: VIDEO_CODECS.includes(format),
      jpegDamage: format === 'MJPG' && bytes ? () => jpegDamage(bytes()) : undefined,
    });
  }

  private modeOf(frame: Assembled): StreamMode {
    const { commit } = frame;
    const key = keyOf(commit);
    const known = this.knownModes.get(key) ?? this.modes.declared(commit);
    if (known) {
      this.knownModes.set(key, known);
      return known;
    }
    const ahead = this.store.readAhead(FRAMES_SAMPLED - 1).filter((next) => keyOf(next.commit) === key);
    const whole = [frame, ...ahead].filter((each) => !mayBeFragment(each));
    const samples = (whole.length > 0 ? whole : [frame]).map((each) => this.sampleOf(each));
    const mode = this.modes.inferred(commit, samples);
    if (whole.length > 0) this.knownModes.set(key, mode);
    return mode;
  }

  private sampleOf({ bytes, pieces }: Assembled): Sample {
    const head = new Uint8Array(HEAD_BYTES);
    for (const { from, to, length } of pieces.filter((piece) => piece.to < HEAD_BYTES))
      this.file.readInto(head.subarray(to, to + length), from);
    return { bytes, head };
  }

  private bytesOf({ bytes, pieces }: Assembled): Uint8Array {
    if (this.buffer.length < bytes) this.buffer = new Uint8Array(bytes + (bytes >> 3));
    const data = this.buffer.subarray(0, bytes);
    let filled = 0;
    for (const { from, to, length } of pieces) {
      const piece = this.window.bytes(from, length);
      if (to > filled) data.fill(0, filled, to);
      data.set(piece, to);
      filled = to + piece.length;
    }
    return data.fill(0, filled);
  }
}
