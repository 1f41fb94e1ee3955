import type { FileOptions } from '../../../core/files/identify';
import type { ByteFile } from '../../storage/byte-file';
import { FrameFile } from '../frame-file';
import type { Source } from '../source';

/** Takes over the file. */
export const openStill = (file: ByteFile, options: FileOptions): Promise<Source> =>
  Promise.resolve(new FrameFile(file, options));
