/** A sequence of files that must each be opened for its frame: pictures, and whatever is packed. */
import { basename } from 'node:path';
import { pictureNote } from '../../../core/diagnosis/reports/pictures';
import type { FileOptions } from '../../../core/files/identify';
import { Failure } from '../../../core/model/failure';
import { fittingKey, type ReadingChanges } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import type { Delivery, Source, StoredSource } from '../source';
import { timestampAt, withFindings } from './album-source';

export type OpenFile = (path: string, options: FileOptions) => Promise<Source>;

const FIRST_ONLY = pictureNote('Only the first frame of each file is in the sequence. Open a file by itself for all.');

interface Member extends Delivery {
  readonly info: SourceInfo;
}

async function firstFrameOf(source: Source, changes: ReadingChanges): Promise<Member> {
  try {
    if (!source.isLive) source.reslice?.(changes);
    const delivery = source.isLive ? undefined : await source.read(0);
    if (source.isLive || !delivery)
      throw new Failure('unsupported', `${source.info.name} cannot be a frame of a sequence`, 'open it by itself');
    const notes = source.count().frames > 1 ? [FIRST_ONLY] : [];
    return { frame: delivery.frame, claim: delivery.claim, info: withFindings(source.info, notes) };
  } finally {
    source.close();
  }
}

/** One file that cannot be read costs one frame. */
function asDamage(error: unknown, path: string): never {
  if (!(error instanceof Failure) || error.problem.code === 'cancelled') throw error;
  if (error.problem.code !== 'needs-reading')
    throw new Failure('file-damaged', error.problem.cause, error.problem.remedy);
  const cause = `${basename(path)} is not a picture file, as the first one is`;
  throw new Failure('file-damaged', cause, 'open it by itself');
}

export async function openEachInTurn(
  paths: readonly string[],
  options: FileOptions,
  open: OpenFile,
): Promise<StoredSource> {
  const first = await firstFrameOf(await open(paths[0], options), options.changes);
  const { claim, findings, isHeaderless } = first.info;
  // A format that was chosen by a dump's values must not change from file to file.
  const settled = isHeaderless ? { format: claim.format } : {};
  const later = { ...options, changes: { ...options.changes, ...settled }, partial: true };
  const name = `${basename(paths[0])} and ${paths.length - 1} more`;
  let info: SourceInfo = {
    kind: 'file',
    name,
    claim,
    fps: options.like?.fps,
    findings,
    isFitted: true,
    statesLayout: !options.changes.format,
  };
  let { changes } = options;
  let latest = { index: 0, key: fittingKey(changes), member: first };

  async function memberAt(index: number): Promise<Member> {
    const key = fittingKey(changes);
    if (index === latest.index && key === latest.key) return latest.member;
    const source = await open(paths[index], later).catch((error: unknown) => asDamage(error, paths[index]));
    const member = await firstFrameOf(source, changes);
    if (key !== latest.key) info = { ...info, claim: member.claim, findings: [] };
    info = withFindings(info, member.info.findings);
    latest = { index, key, member };
    return member;
  }

  return {
    isLive: false,
    get info() {
      return info;
    },
    count: () => ({ frames: paths.length, isExact: true }),
    async read(index) {
      if (index >= paths.length) return undefined;
      const member = await memberAt(index);
      const frame = { ...member.frame, sequence: index, timestamp: timestampAt(index, info.fps) };
      return { frame, claim: member.claim };
    },
    reslice(wanted) {
      changes = wanted;
    },
    close: () => undefined,
  };
}
