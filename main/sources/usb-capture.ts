import { Failure } from '../../core/model/failure';
import { UsbCapture, type CaptureOptions } from '../../core/files/usbmon/capture';
import { times } from '../../core/common/numbers';
import { withoutUndefined } from '../../core/model/reading';
import type { SourceInfo } from '../../core/model/source';
import type { ByteFile } from '../storage/byte-file';
import type { Delivery, FrameCount, StoredSource } from './source';

/** The first count marks the whole of a small capture. Later ones come with each frame shown, and must not hold it up. */
const FIRST_COUNT_MILLISECONDS = 100;
const LATER_COUNT_MILLISECONDS = 15;
const FRAMES_TRIED = 8;

/** A camera's stream in a usbmon capture. Its marks and findings grow as more of the file is indexed. */
export class UsbCaptureFile implements StoredSource {
  readonly isLive = false;
  private readonly capture: UsbCapture;
  private told?: { readonly info: SourceInfo; readonly version: number };
  private countMilliseconds = FIRST_COUNT_MILLISECONDS;

  constructor(
    private readonly file: ByteFile,
    private readonly options: CaptureOptions,
  ) {
    this.capture = new UsbCapture(file, file.name, options);
  }

  /** The same object until something in it changes. */
  get info(): SourceInfo {
    const { ledger, isIndexed, claim, commit, stream } = this.capture;
    if (this.told?.version === ledger.version && isIndexed === (this.told.info.totals !== undefined))
      return this.told.info;
    const info = withoutUndefined<SourceInfo>({
      kind: 'file',
      name: this.file.name,
      claim,
      fps: commit?.fps || this.options.like?.fps,
      usb: stream.device.description,
      clockHz: commit?.clockHz || stream.described?.clockHz || undefined,
      totals: isIndexed ? ledger.totals(this.file.size) : undefined,
      marks: ledger.marks.toSorted((a, b) => a.frame - b.frame),
      findings: [...this.file.findings, ...ledger.findings],
    });
    this.told = { info, version: ledger.version };
    return info;
  }

  count(exactly = false): FrameCount {
    const { capture } = this;
    const deadline = performance.now() + this.countMilliseconds;
    this.countMilliseconds = LATER_COUNT_MILLISECONDS;
    capture.index(Infinity, exactly ? undefined : () => performance.now() > deadline);
    return { frames: capture.likelyFrames, isExact: capture.isIndexed };
  }

  read(index: number): Delivery | undefined {
    return this.capture.read(index);
  }

  close(): void {
    this.file.close();
  }
}

/** For guessing: a sound frame of a capture that does not say how to read its frames. Undefined for one that does. */
export function unreadFrameOf(file: ByteFile): { data: Uint8Array; frames: number } | undefined {
  try {
    new UsbCaptureFile(file, { changes: {} });
    return undefined;
  } catch (error) {
    if (!(error instanceof Failure) || error.problem.code !== 'needs-reading') throw error;
  }
  // Frames are put together alike under any reading.
  const source = new UsbCaptureFile(file, { changes: { format: 'GREY', width: 1, height: 1 } });
  const index = times(FRAMES_TRIED, (each) => each).find((each) => !source.read(each)?.arrival?.payloadFaults);
  const delivery = source.read(index ?? 0) ?? source.read(0);
  return delivery && { data: delivery.frame.data.slice(), frames: source.count().frames };
}
