/** Slow work on files, away from both capture and the window. */
import type { ExportIntent, HeldFrame, Thumbnail } from '../../core/bridge/bridge';
import type { Picture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { EXPORT_KINDS } from '../../core/export/encoder';
import { thumbnailOf } from '../../core/export/images';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { Reading, ReadingChanges } from '../../core/model/reading';
import { isGrey, remapped } from '../../core/decode/stretch';
import { exportFrames } from '../exporting/export-frames';
import { onePicture, readingOf } from '../sources/walk';
import { isDump, secondOpinion } from '../checking/check-dump';
import { guessFile } from '../checking/guess-file';
import { heldFrames } from '../sources/held-frames';
import { openSource, type OpenRequest } from '../sources/open';
import { writeReport, type Report } from './report';
import { serve, type Emit } from './thread';

const GUESS_PICTURE = { width: 800, height: 600 };

export class FileWork {
  private stopper = new AbortController();
  private running: Promise<unknown> = Promise.resolve();

  constructor(private readonly emit: Emit) {}

  async exportFrames(request: OpenRequest, { what, ...intent }: ExportIntent, output: string): Promise<void> {
    this.stopper = new AbortController();
    const stop = this.stopper.signal;
    const source = 'frame' in what ? heldFrames([what]) : (await openSource({ ...request, partial: true })).source;
    const range = 'frame' in what ? { first: 0, last: 0 } : what;
    const onProgress = (frames: number): void => this.emit({ type: 'exporting', frames });
    // The dialog confirmed one name, not the numbered ones made from it.
    const force = range.first === range.last || EXPORT_KINDS[intent.kind].joins;
    try {
      if (!source.isLive) source.reslice?.(intent.changes);
      this.running = exportFrames(source, {
        ...intent,
        output,
        range,
        stop,
        force,
        inputs: request.paths,
        onProgress,
      });
      await this.running;
    } finally {
      source.close();
    }
  }

  /** Resolves when what was half written has been taken away. */
  async cancel(): Promise<void> {
    this.stopper.abort();
    await this.running.catch(() => undefined);
  }

  async guess(path: string): Promise<Thumbnail[]> {
    const guesses = await guessFile(path);
    return guesses.map(({ picture, ...guess }) => {
      const raster = rasterOf(picture);
      // Thermal and depth frames use a sliver of their range, and would all look flat.
      const isDeep = isGrey(raster) && raster.colors[0].bits >= 16;
      const image = thumbnailOf(isDeep ? remapped(raster, { stretch: 'auto' }) : raster, GUESS_PICTURE);
      return { ...guess, image: { ...image, data: image.data.slice() } };
    });
  }

  async secondOpinion(
    request: OpenRequest,
    changes: ReadingChanges,
    found: readonly Finding[],
  ): Promise<Finding | undefined> {
    const { source } = await openSource({ ...request, partial: true });
    try {
      return isDump(source) ? await secondOpinion(source, readingOf(source, changes), found) : undefined;
    } finally {
      source.close();
    }
  }

  /** A file that does not say what it holds is taken to be like the one that it is compared with. */
  async firstPicture(path: string, likeThis: Reading): Promise<Picture> {
    const { source, changes } = await openSource({ paths: [path], changes: {} }).catch((error: unknown) => {
      if (error instanceof Failure && error.problem.code === 'needs-reading')
        return openSource({ paths: [path], changes: likeThis });
      throw error;
    });
    try {
      const { picture } = await onePicture(source, 0, changes, new AbortController().signal);
      return { ...picture, data: Uint8Array.from(picture.data) };
    } finally {
      source.close();
    }
  }

  writeReport(output: string, report: Report, frames: HeldFrame[]): Promise<void> {
    return writeReport(output, report, frames, new AbortController().signal);
  }
}

serve((emit) => [new FileWork(emit)]);
