/** Frames from standard input or a named pipe. */
import { constants, createReadStream, fstatSync, openSync } from 'node:fs';
import { basename } from 'node:path';
import { isatty } from 'node:tty';
import { Failure } from '../../core/model/failure';
import type { Cut } from '../../core/files/containers';
import { identify, rawClaimOf, sliceFile, type FileOptions } from '../../core/files/identify';
import { kindOf } from '../../core/files/kinds';
import { isReadPicture } from '../../core/files/still/kinds';
import { STREAM_MAGIC, V4L_STREAM } from '../../core/files/v4l-stream';
import { isDemuxed } from '../../core/files/video/kinds';
import { bareFrame, type Frame, type Room } from '../../core/model/frame';
import type { SourceInfo } from '../../core/model/source';
import { joinBytes } from '../../core/common/numbers';
import { monotonicNow } from '../../native/ffi/kernel';
import { withFile } from '../storage/file-errors';
import { Incoming } from './incoming';
import type { Source } from './source';
import { PipeSupply, streamSupply, type Supply } from './supply';
import { unpackedPipe } from './unpacked-pipe';

export const STANDARD_INPUT = '-';

function supplyOf(path: string): Supply {
  const fd =
    path === STANDARD_INPUT
      ? 0
      : withFile(path, 'read', () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  if (isatty(fd)) throw new Failure('usage', 'Standard input is the terminal', 'pipe frames into it, or name a file');
  const stat = fstatSync(fd);
  return stat.isFIFO() || stat.isSocket()
    ? new PipeSupply(fd)
    : streamSupply(createReadStream('', { fd, highWaterMark: 2 ** 20 }));
}

async function frameOf(incoming: Incoming, { planes }: Cut, sequence: number, room?: Room): Promise<Frame> {
  const target = planes.length === 1 ? room?.(planes[0].length) : undefined;
  if (target) return bareFrame(await incoming.moveInto(target, planes[0].offset), sequence);
  const parts = await incoming.parse((peek) => planes.map(({ offset, length }) => peek(offset, length)));
  const sizes = parts.map(({ length }) => length);
  return bareFrame(parts.length === 1 ? parts[0] : joinBytes(parts), sequence, sizes);
}

export async function openPipe(path: string, options: FileOptions, stop?: AbortSignal): Promise<Source> {
  const pipe = new Incoming(supplyOf(path));
  const name = path === STANDARD_INPUT ? 'Standard input' : basename(path);
  const close = (): void => pipe.close();
  stop?.addEventListener('abort', close);
  if (stop?.aborted) close();
  try {
    const { incoming, findings: ofArchive } = await unpackedPipe(pipe, name);
    const isStream = await incoming.parse((peek) => V4L_STREAM.matches(peek(0, STREAM_MAGIC.length), peek));
    if (isStream) return await (await import('./network')).receive(name, incoming);
    const kind = await incoming.parse((peek) => kindOf(peek, rawClaimOf(options.changes)));
    if (isReadPicture(kind)) {
      const { openPipedStill } = await import('./still/piped');
      return await openPipedStill({ name, incoming, findings: ofArchive, close }, options);
    }
    if (isDemuxed(kind, options.changes)) {
      const { openVideoPipe } = await import('./video/pipe');
      return await openVideoPipe(kind, { incoming, name, ofArchive }, options);
    }
    const { container, claim, fps, findings, isHeaderless, statesLayout } = await incoming.parse((peek) =>
      identify(peek, name, undefined, options),
    );
    let info: SourceInfo = { kind: 'pipe', name, claim, statesLayout, fps, findings };
    return {
      isLive: true,
      get info() {
        if (ofArchive.length > 0) info = { ...info, findings: [...info.findings, ...ofArchive.splice(0)] };
        return info;
      },
      close,
      async *frames(stopFrames, room) {
        stopFrames.addEventListener('abort', close);
        for (let at = container.start, sequence = 0; ; sequence++) {
          incoming.forgetBefore(at);
          const cut = await incoming.parse((peek) => container.cut(peek, at));
          const frame = cut && (await frameOf(incoming, cut, sequence, room));
          if (!frame || stopFrames.aborted) return;
          // A pipe that ends inside its first frame is refused as such a file is.
          if (sequence === 0 && isHeaderless) sliceFile(name, at + frame.data.length, claim, options.partial);
          yield { frame: { ...frame, timestamp: monotonicNow() }, claim };
          at = cut.end;
        }
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}
