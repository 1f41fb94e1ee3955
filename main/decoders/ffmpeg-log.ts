/** What ffmpeg's log says of the pictures that it writes, which come as bare bytes. */
import { Encoding, Quantization } from '../../core/color/colorimetry';
import type { Decoded, Shape } from '../../core/decode/picture';
import { parseFormat } from '../../core/formats/names';

export type Announcement = Omit<Decoded, 'data'>;

const MATRICES: Partial<Record<string, number>> = {
  bt709: Encoding.bt709,
  bt2020nc: Encoding.bt2020,
  bt2020c: Encoding.constantLuminance,
  smpte240m: Encoding.smpte240m,
};

/**
 * From 7.0 on, ffmpeg's threads write to the log at once, and one may cut into another's line. So each pattern here
 * matches only what is written in one piece, wherever in a line that stands.
 */
export class FfmpegLog {
  lastComplaint = '';
  private shape?: Shape;
  private isFullRange = false;

  /** Gives the picture whose description this line completes. */
  read(line: string): Announcement | undefined {
    this.lastComplaint = /\[(?:error|fatal)\] (.{1,120})/.exec(line)?.[1].trim() ?? this.lastComplaint;
    const [, name, width, height] = / fmt:(\w+) .* s:(\d+)x(\d+) /.exec(line) ?? [];
    if (name) this.shape = { format: parseFormat(name).id, width: Number(width), height: Number(height) };
    if (line.includes('color_range:')) this.isFullRange = line.includes('color_range:pc');
    const matrix = / color_space:([\w-]+)/.exec(line)?.[1];
    const { shape } = this;
    if (!matrix || !shape) return undefined;
    this.shape = undefined;
    const quantization = this.isFullRange ? Quantization.full : undefined;
    return { shape, color: { quantization, ycbcrEnc: MATRICES[matrix] } };
  }
}
