import { byteSize } from '../../../core/common/numbers';
import { peekInto } from '../../../core/files/containers';
import type { FileOptions } from '../../../core/files/identify';
import { kindOf } from '../../../core/files/kinds';
import { albumIn } from '../../../core/files/still/read';
import { Failure } from '../../../core/model/failure';
import type { Incoming } from '../incoming';
import type { StoredSource } from '../source';
import { AlbumSource } from './album-source';
import { asHeaderless } from './open';
import { unpackersFor } from './unpackers';

const MOST_PIPED_BYTES = 2 ** 28;

/** A picture's header may come last, as TIFF's does, so the pipe is read to its end first. */
export async function openPipedStill(incoming: Incoming, name: string, options: FileOptions): Promise<StoredSource> {
  const bytes = await incoming.parse((peek) => peek(0, MOST_PIPED_BYTES + 1));
  if (bytes.length > MOST_PIPED_BYTES)
    throw new Failure(
      'too-large',
      `${name} has more than ${byteSize(MOST_PIPED_BYTES)} of pictures, the limit for a pipe`,
      'name their file, or send a live stream as Y4M or raw frames',
    );
  const file = { name, size: bytes.length, peek: peekInto(bytes) };
  const skip = asHeaderless(file, { changes: {} })?.changes.skip;
  if (skip !== undefined)
    throw new Failure('needs-reading', `${name} is a flat NumPy array`, `give --format, --size and --skip ${skip}`);
  const kind = kindOf(file.peek);
  const album = albumIn(kind, file, await unpackersFor(kind), options.changes);
  return new AlbumSource(album, {
    name,
    changes: options.changes,
    fps: options.like?.fps,
    close: () => incoming.close(),
  });
}
