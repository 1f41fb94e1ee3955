import { amend } from '../../core/model/amend';
import { Failure } from '../../core/model/failure';
import type { Container, Cut } from '../../core/files/containers';
import { identify, sliceFile, type FileOptions } from '../../core/files/identify';
import type { Finding } from '../../core/model/finding';
import { bareFrame } from '../../core/model/frame';
import { clamp, sum } from '../../core/common/numbers';
import { cutShortFinding, damagedFileFinding } from '../../core/diagnosis/reports/files';
import { layoutKey, type ReadingChanges } from '../../core/model/reading';
import type { SourceInfo } from '../../core/model/source';
import { reusedBuffer, type ByteFile } from '../storage/byte-file';
import type { Delivery, FrameCount, Lend, StoredSource } from './source';

/** A file of frames one after another: raw, compressed, Y4M, IVF or v4l2-ctl's. It is indexed only as far as it is read. */
export class FrameFile implements StoredSource {
  readonly isLive = false;
  info: SourceInfo;
  private container: Container;
  private cuts: Cut[] = [];
  private isIndexed = false;
  private slicedFor = '';
  private readonly assumed: Finding[];
  private readonly buffer = reusedBuffer();

  constructor(
    private readonly file: ByteFile,
    private readonly options: FileOptions,
  ) {
    const { name } = file;
    const { container, findings, ...said } = identify(file.peek, name, file.size, options);
    this.container = container;
    this.assumed = [...file.findings, ...findings];
    const fileBytes = said.isHeaderless ? file.size : undefined;
    this.info = { kind: 'file', name, ...said, fileBytes, findings: this.assumed };
    this.reslice({});
    if (!this.cutAt(0)) throw new Failure('file-too-short', `${name} holds no frame`, 'check that it was copied whole');
  }

  reslice(changes: ReadingChanges): void {
    const reading = amend(this.info.claim, changes);
    if (!this.info.isHeaderless || layoutKey(reading) === this.slicedFor) return;
    const { container, findings } = sliceFile(this.info.name, this.file.size, reading, this.options.partial);
    this.container = container;
    this.cuts = [];
    this.isIndexed = false;
    this.slicedFor = layoutKey(reading);
    this.info = { ...this.info, findings: [...this.assumed, ...findings] };
  }

  count(exactly = false): FrameCount {
    const { start, step } = this.container;
    if (step) return { frames: Math.ceil((this.file.size - start) / step), isExact: true };
    const deadline = performance.now() + 50;
    while (!this.isIndexed && (exactly || performance.now() < deadline)) this.cutAt(this.cuts.length);
    const share = this.isIndexed ? 1 : ((this.cuts.at(-1)?.end ?? this.file.size) - start) / (this.file.size - start);
    return { frames: Math.ceil(this.cuts.length / Math.min(1, share)), isExact: this.isIndexed };
  }

  read(index: number, lend: Lend = this.buffer): Delivery | undefined {
    const cut = this.cutAt(index);
    if (!cut) return undefined;
    const sizes = cut.planes.map(({ offset, length }) => clamp(this.file.size - offset, 0, length));
    const data = lend(sum(sizes));
    cut.planes.forEach(({ offset }, plane) =>
      this.file.readInto(data.subarray(sum(sizes.slice(0, plane))).subarray(0, sizes[plane]), offset),
    );
    const { claim, fps } = this.info;
    return {
      frame: { ...bareFrame(data, index, sizes), timestamp: fps ? Math.round((1e6 * (index + 1)) / fps) : 0 },
      claim,
    };
  }

  close(): void {
    this.file.close();
  }

  private cutAt(index: number): Cut | undefined {
    const { container, file, cuts } = this;
    if (container.step) return container.cut(file.peek, container.start + index * container.step);
    while (cuts.length <= index && !this.isIndexed) {
      try {
        const cut = container.cut(file.peek, cuts.at(-1)?.end ?? container.start);
        if (cut) cuts.push(cut);
        else this.isIndexed = true;
        if (cut && cut.end > file.size) this.note(cutShortFinding(cuts.length - 1));
      } catch (error) {
        if (!(error instanceof Failure) || cuts.length === 0) throw error;
        this.isIndexed = true;
        this.note(damagedFileFinding(error.problem));
      }
    }
    return cuts.at(index);
  }

  private note(found: Finding): void {
    this.info = { ...this.info, findings: [...this.info.findings, found] };
  }
}
