/** Saves the difference between two sources as pictures. */
import { extname } from 'node:path';
import { commonSize, differenceImage, differs, type FrameErrors } from '../../core/analysis/difference';
import { bytesOf, clamp, counted, joinBytes } from '../../core/common/numbers';
import { rasterOf, type Raster } from '../../core/decode/raster';
import type { Rgba } from '../../core/decode/render';
import { pngFile, ppmFile, rgbaFile } from '../../core/export/images';
import { Failure } from '../../core/model/failure';
import { numbered } from '../exporting/export-frames';
import { NUMBER_PLACE } from '../sources/file-set';
import { checkWritable, saveBytes, type SinkOptions } from '../storage/sink';

type Writer = (raster: Raster, depth: 8) => Uint8Array[] | Promise<Uint8Array[]>;

const WRITERS: Partial<Record<string, Writer>> = { '.png': pngFile, '.ppm': ppmFile, '.rgba': rgbaFile };

/** Numbered pictures share a gain, so that they compare with each other. */
const SEQUENCE_GAIN = 8;

export interface PictureOptions extends SinkOptions {
  readonly output: string;
  readonly gain?: number;
}

export interface SavedPictures {
  readonly output: string;
  readonly count: number;
  readonly gain: number;
  /** The first that was saved. */
  readonly frame: number;
}

export class DifferencePictures {
  saved?: SavedPictures;
  private readonly isNumbered: boolean;
  private readonly writer: Writer;
  private firstEqual?: { frame: number; width: number; height: number };

  constructor(private readonly options: PictureOptions) {
    const { output } = options;
    const writer = WRITERS[extname(output).toLowerCase()];
    if (!writer)
      throw new Failure('usage', `The name ${output} does not say what to write`, 'end it in .png, .ppm or .rgba');
    this.writer = writer;
    this.isNumbered = NUMBER_PLACE.test(output);
    if (!this.isNumbered) checkWritable(output, options);
  }

  get text(): string | undefined {
    if (!this.saved) return undefined;
    const { output, count, gain, frame } = this.saved;
    const what = this.isNumbered ? counted(count, 'difference picture') : `the difference of frame ${frame}`;
    return `Wrote ${what} to ${output}, with a gain of ${gain}.`;
  }

  async add(frame: number, first: Raster, second: Raster, errors: FrameErrors): Promise<void> {
    if (!this.isNumbered && (this.saved || !differs(errors))) {
      this.firstEqual ??= { frame, ...commonSize(first, second) };
      return;
    }
    const fillsRange = clamp(Math.floor(255 / errors.rgb.maxError), 1, 255);
    const gain = this.options.gain ?? (this.isNumbered ? SEQUENCE_GAIN : fillsRange);
    await this.save(frame, differenceImage(first, second, gain), gain);
  }

  /** Where no frame differed, the picture is black. */
  async finish(): Promise<void> {
    if (this.saved || !this.firstEqual) return;
    const { frame, width, height } = this.firstEqual;
    await this.save(frame, { width, height, data: new Uint8ClampedArray(4 * width * height) }, this.options.gain ?? 1);
  }

  private async save(frame: number, { width, height, data }: Rgba, gain: number): Promise<void> {
    const { output } = this.options;
    const raster = rasterOf({ data: bytesOf(data), planeSizes: [], reading: { format: 'XB24', width, height } });
    const bytes = joinBytes(await this.writer(raster, 8));
    await saveBytes(this.isNumbered ? numbered(output, frame) : output, bytes, this.options);
    this.saved = { output, gain, frame: this.saved?.frame ?? frame, count: (this.saved?.count ?? 0) + 1 };
  }
}
