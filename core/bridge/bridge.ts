/** Everything that passes between the page and the main process. Frames themselves go through a ring file. */
import type { Guess } from '../guess/guess';
import type { Action } from './actions';
import type { Beat, Pace } from '../analysis/timing';
import type { Reported } from '../codecs/codec';
import type { Picture } from '../decode/picture';
import type { DoctorProgress, DoctorReport } from '../diagnosis/doctor/report';
import type { ExportOptions } from '../export/encoder';
import type { Outcome, Problem } from '../model/failure';
import type { Finding } from '../model/finding';
import type { Frame, FrameInfo } from '../model/frame';
import type { Arrival } from '../model/arrival';
import type { NodeEntry } from '../model/nodes';
import type { MeasureCommands, SweepProgress } from './measure-commands';
import type { PipelineCommands } from './pipeline-commands';
import type { Preferences } from './preferences';
import type { Reading, ReadingChanges } from '../model/reading';
import type { Control, IoctlRecord, ModeRequest, Modes, RecordingTotals, SourceInfo } from '../model/source';
import type { BoardCommands } from './board-commands';
import type { Ticket } from './ring';
import type { UsbCommands } from './usb-commands';

export const IPC = {
  call: 'planescope:call',
  event: 'planescope:event',
  adopt: 'planescope:adopt',
  rings: 'planescope:rings',
} as const;

export const MOST_WORKSPACES = 4;

/** A file that could not be one frame of a sequence. */
export const isWholeSource = (path: string): boolean => /\.(mcap|pcap|pcapng|y4m)$/i.test(path);

/** What a workspace wants to hear of a live source: a hidden one keeps its figures fresh, and a paused one rests. */
export type Watching = 'frames' | 'status' | 'nothing';

export interface FrameNotice {
  /** Counts the sources opened, so that a late frame of the last one is known. */
  readonly epoch: number;
  readonly index: number;
  /** In a container's predicted video: its number for a decoder. */
  readonly place?: number;
  readonly ticket: Ticket;
  readonly info: FrameInfo;
  readonly claim: Reading;
  readonly arrival?: Omit<Arrival, 'metadata'>;
  /** When it left the source, in milliseconds of the wall clock. */
  readonly takenAt: number;
}

/** Names a live frame. The numbers start again with each mode, and a driver's times may stand still. */
export const voucherFor = (index: number, { timestamp }: FrameInfo): string => `${index} ${timestamp}`;

export interface Opened {
  readonly epoch: number;
  readonly paths: readonly string[];
  readonly info: SourceInfo;
  /** Where the reading starts out from the claim. */
  readonly changes: ReadingChanges;
  /** Absent for a live source. */
  readonly frames?: number;
}

export interface RecordingOptions {
  readonly frames?: number;
  readonly seconds?: number;
  readonly bytes?: number;
  readonly compress?: boolean;
  readonly preRoll?: number;
  /** With a pre-roll: the first bad frame starts the recording. */
  readonly onError?: boolean;
}

export interface RecordingStatus {
  readonly path: string;
  readonly totals: RecordingTotals;
  readonly freeBytes: number;
}

export interface BadFrameNote {
  readonly index: number;
  readonly sequence: number;
  /** Otherwise it is whole, and follows a gap. */
  readonly isDamaged: boolean;
}

/** What has gone wrong with a stream. */
export interface Survey {
  readonly findings: readonly Finding[];
  readonly lastBad?: BadFrameNote;
}

export interface StreamStatus extends Survey {
  readonly pace: Pace;
  readonly beats: readonly Beat[];
  /** From the driver's timestamp to our dequeue, in milliseconds. */
  readonly latency?: number;
  /** Of a camera's recent frames, in microseconds of the monotonic clock. */
  readonly timestamps: readonly number[];
  /** Why no frame has come for some seconds. */
  readonly silence?: Finding;
}

export interface Presets {
  readonly names: readonly string[];
  /** The one that is applied whenever the camera is opened. */
  readonly automatic?: string;
}

export const PRESET_USES = ['apply', 'save', 'delete', 'automate', 'stop-automating'] as const;
export type PresetUse = (typeof PRESET_USES)[number];

export type WorkspaceEvent =
  | { readonly type: 'frame'; readonly notice: FrameNotice }
  | { readonly type: 'opened'; readonly opened: Opened }
  | { readonly type: 'info'; readonly info: SourceInfo }
  | { readonly type: 'status'; readonly status: StreamStatus }
  | { readonly type: 'ended'; readonly problem?: Problem }
  | { readonly type: 'recording'; readonly status: RecordingStatus }
  | { readonly type: 'recorded'; readonly path?: string; readonly totals?: RecordingTotals; readonly problem?: Problem }
  | { readonly type: 'controls' }
  | { readonly type: 'remark'; readonly text: string }
  | { readonly type: 'doctor'; readonly progress: DoctorProgress }
  | { readonly type: 'sweep'; readonly progress: SweepProgress }
  | { readonly type: 'exporting'; readonly frames: number };

export type WindowEvent =
  { readonly type: 'devices' } | { readonly type: 'questions' } | { readonly type: 'action'; readonly action: Action };

export type BridgeEvent = WindowEvent | (WorkspaceEvent & { readonly workspace: number });

export interface WorkspaceStart {
  readonly workspace: number;
  /** What the command line named. */
  readonly launch?: { readonly paths: readonly string[]; readonly listen?: string };
  readonly recordingOptions: RecordingOptions;
  /** An earlier load of the page has asked it to open something. */
  readonly isUsed: boolean;
}

export interface Startup {
  readonly preferences: Preferences;
  readonly notice?: string;
  /** An earlier load of the page has. */
  readonly hasCrashed: boolean;
  /** When the page has been loaded again, they may have their sources open already. */
  readonly workspaces: readonly WorkspaceStart[];
}

export interface OpenIntent {
  /** Empty for what the command line named. */
  readonly paths: readonly string[];
  readonly changes?: ReadingChanges;
  /** Pasted `v4l2-ctl` output. */
  readonly like?: string;
}

export interface Thumbnail extends Guess {
  readonly image: { readonly width: number; readonly height: number; readonly data: Uint8ClampedArray<ArrayBuffer> };
}

export interface HeldFrame {
  readonly frame: Frame;
  readonly claim: Reading;
}

export interface ExportIntent extends ExportOptions {
  readonly changes: ReadingChanges;
  /** A range of the open file, or a frame that only the page has. */
  readonly what: { readonly first: number; readonly last: number } | HeldFrame;
}

export type RemoteDecoded = Omit<Reported, 'data'> & { readonly ticket: Ticket };

/** The page names only files that the user chose, and devices. Where a dialog is cancelled, the answer is undefined. */
export interface WindowCommands extends BoardCommands, UsbCommands {
  startup(): Startup;
  savePreferences(preferences: Omit<Preferences, 'recordingFolder'>): void;
  /** Gives its number. */
  addWorkspace(): number;
  removeWorkspace(workspace: number): void;
  recentFiles(): string[];
  chooseFiles(): string[];
  choosePalette(): number[] | undefined;
  recordingFolder(choose: boolean): string;
  /** Text, or a PNG. */
  copy(contents: string | Uint8Array): void;
  savePng(bytes: Uint8Array): string | undefined;
}

export interface WorkspaceCommands extends MeasureCommands, PipelineCommands {
  devices(): NodeEntry[];
  open(intent: OpenIntent): Opened;
  opened(): Opened | undefined;
  close(): void;
  guess(path: string): Thumbnail[];
  /** What the guesser has against this reading of the open dump. `found` is what a frame showed under it. */
  secondOpinion(changes: ReadingChanges, found: readonly Finding[]): Finding | undefined;
  pictureFromFile(reading: Reading): { name: string; picture: Picture } | undefined;

  /** With `isPlace`, the number is a decoder's, which counts the packets that are not shown. */
  seek(index: number, changes: ReadingChanges, isPlace?: boolean): { notice?: FrameNotice; frames: number };
  /** The slow way to a record's bytes. Undefined if it has been written over. */
  readRecord(ticket: Ticket): Uint8Array | undefined;
  pacing(): { beats: readonly Beat[]; pace?: Pace };
  setWatching(watching: Watching): void;
  setChanges(changes: ReadingChanges): void;
  modes(): Modes;
  setMode(request: ModeRequest): void;
  /** Those that have been read so far. */
  controls(): readonly Control[];
  /** Gives remarks on values that came out otherwise. */
  setControls(values: Readonly<Record<string, string>>): string[];
  retryControl(name: string): void;
  resetControls(): void;
  presets(): Presets;
  /** Gives the names of the controls that were refused. */
  usePreset(name: string, use: PresetUse): string[];
  /** Says that these JPEGs are whole. */
  vouch(vouchers: readonly string[]): void;
  survey(): Survey;
  lastBadFrame(): FrameNotice | undefined;
  clearFaults(): void;
  doctor(allRates: boolean): DoctorReport;
  stopDoctor(): void;
  saveDoctorReport(hasPictures: boolean): string | undefined;
  ioctlLog(): IoctlRecord[];

  setRecordingOptions(options: RecordingOptions): void;
  startRecording(): void;
  stopRecording(): void;
  exportFrames(intent: ExportIntent): string | undefined;
  cancelExport(): void;
  saveReport(frames: HeldFrame[], changes: ReadingChanges, findings: string[]): string | undefined;

  /** Gives the pictures that are ready. With no frame, it ends the stream and gives the rest. */
  feedDecoder(id: number, reading: Reading, data: Uint8Array | null): RemoteDecoded[];
  closeDecoder(id: number): void;
}

export type CommandName = keyof WindowCommands | keyof WorkspaceCommands;

/** What the preload gives the page, as `window.planescope`. */
export interface Bridge {
  /** A command of the window's has no workspace. */
  call(name: CommandName, args: unknown[], workspace?: number): Promise<Outcome<unknown>>;
  listen(listener: (event: BridgeEvent) => void): void;
  /** Lets the page open files that were dropped on it, and gives their paths. */
  adopt(files: object[]): Promise<string[]>;
  /** Opens a workspace's rings. False where that cannot be done. */
  attach(workspace: number): Promise<boolean>;
  /** Maps the ring of frames over a buffer that the page has lent. */
  map(workspace: number, loan: number): Promise<boolean>;
  /** Copies a record into a buffer that the page has lent. False if it has been written over. */
  read(workspace: number, ticket: Ticket, loan: number): Promise<boolean>;
  /** Closes a workspace's rings, and gives back all that it lent. */
  detach(workspace: number): void;
}

/** A shared buffer cannot cross `contextBridge`, so the page lends it with `window.postMessage`. */
export interface Loan {
  readonly planescopeLoan: number;
  readonly workspace: number;
  readonly replaces?: number;
  readonly buffer: SharedArrayBuffer;
}
