/** Picture files in a pipe. */
import { byteSize } from '../../../core/common/numbers';
import { damagedFileFinding } from '../../../core/diagnosis/reports/files';
import { peekInto } from '../../../core/files/containers';
import type { FileOptions } from '../../../core/files/identify';
import { kindOf } from '../../../core/files/kinds';
import { albumIn } from '../../../core/files/still/read';
import { refitted } from '../../../core/files/still/refit';
import type { Still, StillFile } from '../../../core/files/still/still';
import { canFollow, PictureStream } from '../../../core/files/still/stream';
import { Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { bareFrame } from '../../../core/model/frame';
import { MAX_HELD_BYTES } from '../../../core/model/limits';
import type { SourceInfo } from '../../../core/model/source';
import { monotonicNow } from '../../../native/ffi/kernel';
import { reachOf, type Incoming } from '../incoming';
import type { LiveSource, Source, StoredSource } from '../source';
import { AlbumSource, withFindings } from './album-source';
import { asHeaderless } from './open';
import { unpackersFor } from './unpackers';

export interface PicturePipe {
  readonly name: string;
  readonly incoming: Incoming;
  /** Gains one if the archive that the pipe carries breaks. */
  readonly findings: readonly Finding[];
  close(): void;
}

const fileOf = (name: string, bytes: Uint8Array): StillFile => ({ name, size: bytes.length, peek: peekInto(bytes) });

/** A picture's header may come last, as TIFF's does, so the pipe is read to its end first. */
async function openWhole(pipe: PicturePipe, { changes, like }: FileOptions): Promise<StoredSource> {
  const { name, incoming, findings } = pipe;
  const bytes = await incoming.parse((peek) => peek(0, MAX_HELD_BYTES + 1));
  if (bytes.length > MAX_HELD_BYTES)
    throw new Failure(
      'too-large',
      `${name} has more than ${byteSize(MAX_HELD_BYTES)} of pictures, the limit for a pipe`,
      'name their file, or send them as PNG, PPM, Y4M or raw frames',
    );
  const file = fileOf(name, bytes);
  const skip = asHeaderless(file, { changes: {} })?.changes.skip;
  if (skip !== undefined)
    throw new Failure('needs-reading', `${name} is a flat NumPy array`, `give --format, --size and --skip ${skip}`);
  const kind = kindOf(file.peek);
  const album = albumIn(kind, file, await unpackersFor(kind), changes);
  return new AlbumSource(album, { name, changes, findings, fps: like?.fps, close: () => pipe.close() });
}

/** Each picture is shown as it comes. Damage after the first ends them, with a finding. */
async function openFollowing(pipe: PicturePipe, { changes, like }: FileOptions): Promise<LiveSource> {
  const { name, incoming } = pipe;
  const unpackers = await unpackersFor(undefined);
  const pictures = new PictureStream(name);

  async function next(): Promise<Still | undefined> {
    incoming.forgetBefore(pictures.end);
    const bytes = await incoming.parse((peek) => pictures.next(peek), reachOf('a PNG'));
    if (!bytes) return undefined;
    const file = fileOf(name, bytes);
    return refitted(albumIn(kindOf(file.peek), file, unpackers, changes).read(0)!, changes);
  }

  const first = (await next())!;
  let info: SourceInfo = { kind: 'pipe', name, claim: first.claim, fps: like?.fps, findings: first.findings };

  function noteDamage(error: unknown): undefined {
    if (!(error instanceof Failure)) throw error;
    info = withFindings(info, [damagedFileFinding(error.problem)]);
    return undefined;
  }

  return {
    isLive: true,
    get info() {
      info = withFindings(info, pipe.findings);
      return info;
    },
    close: () => pipe.close(),
    async *frames(stop) {
      stop.addEventListener('abort', () => pipe.close());
      let still: Still | undefined = first;
      for (let sequence = 0; still && !stop.aborted; sequence++) {
        info = withFindings(info, still.findings);
        yield { frame: { ...bareFrame(still.data, sequence), timestamp: monotonicNow() }, claim: still.claim };
        still = await next().catch((error: unknown) => (stop.aborted ? undefined : noteDamage(error)));
      }
    },
  };
}

export async function openPipedStill(pipe: PicturePipe, options: FileOptions): Promise<Source> {
  const open = (await pipe.incoming.parse(canFollow)) ? openFollowing : openWhole;
  return open(pipe, options);
}
