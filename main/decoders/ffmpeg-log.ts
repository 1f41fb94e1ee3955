/** What ffmpeg's log says of the pictures that it writes, which come as bare bytes. */
import type { DecoderReport, Reported } from '../../core/codecs/codec';
import { Encoding, Quantization } from '../../core/color/colorimetry';
import type { Shape } from '../../core/decode/picture';
import { knownFormat } from '../../core/files/video/tags';

export type Announcement = Omit<Reported, 'data'>;

const MATRICES: Partial<Record<string, number>> = {
  bt470bg: Encoding.bt601,
  smpte170m: Encoding.bt601,
  bt709: Encoding.bt709,
  bt2020nc: Encoding.bt2020,
  bt2020c: Encoding.constantLuminance,
  smpte240m: Encoding.smpte240m,
};

/** Said of the picture that is about to leave the decoder. */
const CORRUPT = /corrupt decoded frame/;
/** Said while a frame is decoded. Sound streams draw other errors, such as for a camera's own SEI units. */
const COMPLAINT =
  /concealing \d+ DC|error while decoding MB|Could not find ref with POC|Error constructing the frame RPS|Error parsing NAL unit|cu_qp_delta -?\d+ is outside|CABAC_MAX_BIN|Error while decoding stream|Error submitting packet to decoder|Decoding error/;
/** `-debug_ts` writes this as a picture leaves the decoder, whose thread may be several pictures ahead of the filters'. */
const DECODED = /decoder -> /;
/** These hold pictures back for B-frames, so the time of a picture need not be that of its own packet. */
const DELAYING = /Video: (mpeg[12]video|mpeg4|h264|hevc|vvc|vc1|wmv3|cavs)\b/;

/**
 * From 7.0 on, ffmpeg's threads write to the log at once, and one may cut into another's line. So each pattern here
 * matches only what is written in one piece, wherever in a line that stands.
 */
export class FfmpegLog {
  lastComplaint = '';
  private shape?: Shape;
  private isFullRange = false;
  private isKey = false;
  private packet?: number;
  private reorders = false;
  private delays = false;
  private trouble: DecoderReport = {};
  /** Of the pictures that have left the decoder and not yet been announced. */
  private readonly troubles: DecoderReport[] = [];

  /** Gives the picture whose description this line completes. */
  read(line: string): Announcement | undefined {
    this.lastComplaint = /\[(?:error|fatal)\] (.{1,120})/.exec(line)?.[1].trim() ?? this.lastComplaint;
    this.readTrouble(line);
    const [, name, width, height] = / fmt:(\w+) .* s:(\d+)x(\d+) /.exec(line) ?? [];
    if (name) this.shape = { format: knownFormat(name) ?? name, width: Number(width), height: Number(height) };
    const [, time] = / n: *\d+ pts: *(\d+) /.exec(line) ?? [];
    this.delays ||= DELAYING.test(line);
    if (time && !this.delays) this.packet = Number(time);
    const [, key, type] = / iskey:(\d) type:(.)/.exec(line) ?? [];
    if (type) this.isKey = key === '1' && type === 'I';
    this.reorders ||= type === 'B';
    if (line.includes('color_range:')) this.isFullRange = line.includes('color_range:pc');
    const matrix = / color_space:([\w-]+)/.exec(line)?.[1];
    const { shape } = this;
    if (!matrix || !shape) return undefined;
    this.shape = undefined;
    const quantization = this.isFullRange ? Quantization.full : undefined;
    const report = { ...this.troubles.shift(), isKey: this.isKey, reorders: this.reorders, packet: this.packet };
    const isColorPartial = / color_(primaries|trc):unknown/.test(line);
    return { shape, color: { quantization, ycbcrEnc: MATRICES[matrix] }, isColorPartial, report };
  }

  private readTrouble(line: string): void {
    if (CORRUPT.test(line)) this.trouble = { ...this.trouble, isCorrupt: true };
    if (COMPLAINT.test(line)) this.trouble = { ...this.trouble, followsComplaint: true };
    if (!DECODED.test(line)) return;
    this.troubles.push(this.trouble);
    this.trouble = {};
  }
}
