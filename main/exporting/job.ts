import type { ExportOptions } from '../../core/export/encoder';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { ReadingChanges } from '../../core/model/reading';
import type { Source } from '../sources/source';
import type { FrameRange } from '../sources/walk';
import type { SinkOptions } from '../storage/sink';

export interface ExportJob extends ExportOptions, SinkOptions {
  readonly output: string;
  readonly range: FrameRange;
  readonly changes: ReadingChanges;
  readonly stop: AbortSignal;
  /** Stopping keeps what was written, as it does for a stream with no end. */
  readonly keepsWhenStopped?: boolean;
  readonly onRemark?: (text: string) => void;
  onProgress?(frames: number): void;
  onFinding?(index: number, found: Finding): void;
}

/** Takes the frames of an export in their order, one call at a time. */
export interface Receiver {
  note(index: number, findings: readonly Finding[]): void;
  /** For a frame that has no picture. */
  skip(index: number, failure: Failure): void;
  /** The bytes may be reused once this resolves. */
  write(index: number, parts: readonly Uint8Array[]): Promise<void>;
}

/** Throws unless the `count` frames that were written are worth keeping. */
export function checkOutcome(source: Source, job: ExportJob, count: number, firstFailure?: Failure): void {
  if (job.stop.aborted && !(job.keepsWhenStopped && count > 0))
    throw new Failure('cancelled', 'The export was cancelled', 'no file was left');
  if (count === 0)
    throw firstFailure ?? new Failure('undecodable', `${source.info.name} holds no picture`, 'check the format');
}
