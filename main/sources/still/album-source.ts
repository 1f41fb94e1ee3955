import { damagedFileFinding } from '../../../core/diagnosis/reports/files';
import { refitted } from '../../../core/files/still/refit';
import { broken, type Album, type Still } from '../../../core/files/still/still';
import type { Finding } from '../../../core/model/finding';
import { bareFrame } from '../../../core/model/frame';
import { fittingKey, type ReadingChanges } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import type { Delivery, FrameCount, StoredSource } from '../source';

export interface AlbumOrigin {
  readonly name: string;
  readonly changes: ReadingChanges;
  readonly findings?: readonly Finding[];
  readonly fps?: number;
  close?(): void;
}

/** A long stack may have something new to say of every picture. */
const MOST_FINDINGS = 16;

/** The same `info` where nothing is new, since a new one is news to its readers. */
export function withFindings(info: SourceInfo, found: readonly Finding[]): SourceInfo {
  const known = info.findings;
  const wanted = known.length < MOST_FINDINGS ? found : found.filter(({ code }) => code === 'file-damaged');
  const fresh = wanted.filter(({ message }) => !known.some((finding) => finding.message === message));
  return fresh.length > 0 ? { ...info, findings: [...known, ...fresh] } : info;
}

export const timestampAt = (index: number, fps: number | undefined): number =>
  fps ? Math.round((1e6 * (index + 1)) / fps) : 0;

/** The pictures of a file as frames. */
export class AlbumSource implements StoredSource {
  readonly isLive = false;
  info: SourceInfo;
  private changes: ReadingChanges;
  /** The window asks for the same frame again whenever its reading changes. */
  private latest: { index: number; stored: Still };

  constructor(
    private readonly album: Album,
    private readonly origin: AlbumOrigin,
  ) {
    const stored = album.read(0);
    if (!stored) throw broken(origin, 'it holds a preview, but no picture');
    this.changes = origin.changes;
    this.latest = { index: 0, stored };
    this.info = this.freshInfo();
    this.note([]);
  }

  reslice(changes: ReadingChanges): void {
    if (fittingKey(changes) === fittingKey(this.changes)) return;
    this.changes = changes;
    this.info = this.freshInfo();
    this.note([]);
  }

  count(exactly = false): FrameCount {
    const count = this.album.count(exactly);
    this.note([]);
    return count;
  }

  read(index: number): Delivery | undefined {
    const stored = index === this.latest.index ? this.latest.stored : this.album.read(index);
    const still = stored && refitted(stored, this.changes);
    this.note(still?.findings ?? []);
    if (!stored || !still) return undefined;
    this.latest = { index, stored };
    const timestamp = timestampAt(index, this.info.fps);
    return { frame: { ...bareFrame(still.data, index), timestamp }, claim: still.claim };
  }

  close(): void {
    this.origin.close?.();
  }

  private freshInfo(): SourceInfo {
    const { name, fps, findings = [] } = this.origin;
    const still = refitted(this.latest.stored, this.changes);
    return {
      kind: 'file',
      name,
      claim: still.claim,
      fps,
      findings: [...findings, ...still.findings],
      isFitted: true,
      statesLayout: !this.changes.format,
    };
  }

  private note(found: readonly Finding[]): void {
    const damage = this.album.damage();
    this.info = withFindings(this.info, damage ? [...found, damagedFileFinding(damage.problem)] : found);
  }
}
