import { setImmediate } from 'node:timers/promises';
import { amend } from '../../core/model/amend';
import { Failure } from '../../core/model/failure';
import type { Container, Cut } from '../../core/files/containers';
import { CutList } from '../../core/files/cut-list';
import { identify, sliceFile, type FileOptions } from '../../core/files/identify';
import type { Finding } from '../../core/model/finding';
import { bareFrame } from '../../core/model/frame';
import { clamp, sum } from '../../core/common/numbers';
import { cutShortFinding, damagedFileFinding } from '../../core/diagnosis/reports/files';
import { layoutKey, type Reading, type ReadingChanges } from '../../core/model/reading';
import type { SourceInfo } from '../../core/model/source';
import { reusedBuffer, type ByteFile } from '../storage/byte-file';
import type { Delivery, FrameCount, Lend, StoredSource } from './source';

const COUNTING_MILLISECONDS = 50;
/** A wrong size is a whole number of frames once in this many times. */
const LEAST_TELLING_STEP = 4096;

/** A file of frames one after another: raw, compressed, Y4M, IVF or v4l2-ctl's. It is indexed only as far as it is read. */
export class FrameFile implements StoredSource {
  readonly isLive = false;
  info: SourceInfo;
  private container: Container;
  private cuts = new CutList();
  private isIndexed = false;
  private reading: Reading;
  private readonly assumed: Finding[];
  /** What is said of the file's size, and of the frames that are indexed. */
  private ofSize: Finding[] = [];
  private ofCuts: Finding[] = [];
  /** The file's end and findings when `info` was made. An archive's may change as it is read. */
  private told?: Pick<ByteFile, 'end' | 'isEndAtHand' | 'findings'>;
  private readonly buffer = reusedBuffer();

  constructor(
    readonly file: ByteFile,
    private readonly options: FileOptions,
  ) {
    const { name } = file;
    const { container, findings, ...said } = identify(file.peek, name, file.size, options);
    this.container = container;
    this.assumed = findings;
    this.reading = said.claim;
    this.info = { kind: 'file', name, ...said, findings };
    this.slice(said.claim, options.partial);
    if (!this.cutAt(0)) throw new Failure('file-too-short', `${name} holds no frame`, 'check that it was copied whole');
  }

  /** Whether what is said of it rests on a size that may well be wrong. */
  get isInDoubt(): boolean {
    const { certainty, size } = this.file;
    const { start, step } = this.container;
    if (certainty === 'certain' || !step) return false;
    const isWholeFrames = size - start > step && (size - start) % step === 0;
    return certainty === 'estimated' || step < LEAST_TELLING_STEP || !isWholeFrames;
  }

  reslice(changes: ReadingChanges): void {
    const reading = amend(this.info.claim, changes);
    if (!this.info.isHeaderless || layoutKey(reading) === layoutKey(this.reading)) return;
    this.slice(reading, this.options.partial);
    this.cuts = new CutList();
    this.isIndexed = false;
    this.ofCuts = [];
    this.tell();
  }

  count(exactly = false): FrameCount {
    const { file, cuts } = this;
    while (exactly && this.container.step && file.certainty !== 'certain') file.peek(file.size, 1);
    this.followFile();
    const { start, step, end = file.size } = this.container;
    if (step) return { frames: Math.ceil((end - start) / step), isExact: file.certainty === 'certain' };
    this.indexUpTo(Infinity, exactly ? Infinity : COUNTING_MILLISECONDS);
    const share = this.isIndexed ? 1 : ((cuts.end ?? file.size) - start) / (file.size - start);
    return { frames: Math.ceil(cuts.length / Math.min(1, share)), isExact: this.isIndexed };
  }

  async approach(index: number, stop: AbortSignal): Promise<void> {
    const { file } = this;
    const { start, step } = this.container;
    if (step) {
      const offset = start + index * step;
      if (offset < file.end || file.certainty !== 'certain') await file.reach(offset);
      return this.followFile();
    }
    while (!stop.aborted && !this.indexUpTo(index, COUNTING_MILLISECONDS)) {
      // It is there already, but an archive's limit is checked.
      await file.reach(this.cuts.end ?? start);
      // Ctrl-C is only heard between turns.
      await setImmediate();
    }
    if (!stop.aborted && index < this.cuts.length) await file.reach(this.cuts.at(index).planes[0].offset);
  }

  read(index: number, lend: Lend = this.buffer): Delivery | undefined {
    const cut = this.cutAt(index);
    if (!cut) return undefined;
    const { end } = this.file;
    const sizes = cut.planes.map(({ offset, length }) => clamp(end - offset, 0, length));
    const data = lend(sum(sizes));
    cut.planes.forEach(({ offset }, plane) =>
      this.file.readInto(data.subarray(sum(sizes.slice(0, plane))).subarray(0, sizes[plane]), offset),
    );
    this.followFile();
    // An archive's end has turned out to be a trailer.
    if (cut.end > (this.container.end ?? Infinity)) return undefined;
    // An archive has ended inside the frame.
    if (this.file.end < Math.min(end, cut.end)) return this.read(index, lend);
    const { claim, fps } = this.info;
    return {
      frame: { ...bareFrame(data, index, sizes), timestamp: fps ? Math.round((1e6 * (index + 1)) / fps) : 0 },
      claim,
    };
  }

  close(): void {
    this.file.close();
  }

  private slice(reading: Reading, partial?: boolean): void {
    const { name, isHeaderless } = this.info;
    if (isHeaderless) {
      const { file } = this;
      // An archive is not unpacked to its end just for a look at that, and one that broke off has no trailer.
      const peek = file.isEndAtHand && file.findings.length === 0 ? file.peek : undefined;
      const { container, findings } = sliceFile(name, file.size, reading, partial, peek);
      this.container = container;
      this.ofSize = file.certainty === 'estimated' ? [] : findings;
    }
    this.reading = reading;
    this.tell();
  }

  /** Takes in what has been learnt of an archive. */
  private followFile(): void {
    const { file, told } = this;
    const isSame = file.end === told?.end && file.isEndAtHand === told.isEndAtHand && file.findings === told.findings;
    if (!isSame) this.slice(this.reading, true);
  }

  private tell(): void {
    const { file, cuts, info } = this;
    const cutShort = (cuts.end ?? 0) > file.end ? [cutShortFinding(cuts.length - 1)] : [];
    const findings = [...file.findings, ...this.assumed, ...this.ofSize, ...cutShort, ...this.ofCuts];
    const fileBytes = info.isHeaderless && file.certainty !== 'estimated' ? file.size : undefined;
    this.info = { ...info, fileBytes, findings };
    this.told = { end: file.end, isEndAtHand: file.isEndAtHand, findings: file.findings };
  }

  private cutAt(index: number): Cut | undefined {
    const { container, file, cuts } = this;
    if (!container.step) {
      this.indexUpTo(index, Infinity);
      return index < cuts.length ? cuts.at(index) : undefined;
    }
    const cut = container.cut(file.peek, container.start + index * container.step);
    this.followFile();
    return cut;
  }

  /** False if the time ran out. */
  private indexUpTo(index: number, milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    while (this.cuts.length <= index && !this.isIndexed) {
      if (performance.now() > deadline) return false;
      this.indexNext();
      this.followFile();
    }
    return true;
  }

  private indexNext(): void {
    const { container, file, cuts } = this;
    try {
      const cut = container.cut(file.peek, cuts.end ?? container.start);
      if (cut) cuts.push(cut);
      else this.isIndexed = true;
      if (cut && cut.end > file.end) this.tell();
    } catch (error) {
      if (!(error instanceof Failure) || cuts.length === 0) throw error;
      this.isIndexed = true;
      this.ofCuts = [damagedFileFinding(error.problem)];
      this.tell();
    }
  }
}
