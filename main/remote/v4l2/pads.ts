/** A sub-device's pads, as `v4l2-ctl` shows them. */
import { COLORSPACES, FIELDS, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../../core/model/v4l2-names';
import type { SizeRange } from '../../../core/pipeline/rig';
import { SystemError } from '../../../native/ffi/kernel';
import type { Answer } from '../../../native/v4l2/videodev';
import { Fields, linesOf, LONGEST_LIST, wholeIn } from './fields';
import type { Ioctls } from './ioctls';
import { valueNamed } from './state';
import type { Tool } from './tool';

/** A pad's number alone is the spelling that every version takes. */
export const codesOption = (pad: number): string => `--list-subdev-mbus-codes=${pad}`;

export const codesIn = (text: string): number[] =>
  [...text.matchAll(/^\t(0x[\da-f]{4,8})/gm)].slice(0, LONGEST_LIST).map((match) => Number(match[1]));

export function sizesIn(text: string): SizeRange[] {
  return [...text.matchAll(/^\tSize Range: (\d+)x(\d+) - (\d+)x(\d+)/gm)].slice(0, LONGEST_LIST).map((match) => {
    const [minWidth, minHeight, maxWidth, maxHeight] = match.slice(1).map(wholeIn);
    return { minWidth, maxWidth, minHeight, maxHeight };
  });
}

function padFormatIn(text: string): Answer<'SUBDEV_G_FMT'>['format'] | undefined {
  const fields = new Fields(linesOf(text));
  const [width, height] = fields.text('Width/Height')?.split('/').map(wholeIn) ?? [];
  if (fields.text('Mediabus Code') === undefined) return undefined;
  return {
    width,
    height,
    code: fields.number('Mediabus Code'),
    field: valueNamed(FIELDS, fields.text('Field')),
    colorspace: valueNamed(COLORSPACES, fields.text('Colorspace')),
    xfer_func: valueNamed(XFER_FUNCS, fields.text('Transfer Function')),
    ycbcr_enc: valueNamed(YCBCR_ENCODINGS, fields.text('YCbCr/HSV Encoding')),
    quantization: valueNamed(QUANTIZATIONS, fields.text('Quantization')),
  };
}

export function padIoctlsOf(tool: Tool): Ioctls {
  /** Each pad that is tried costs a run, so the count is taken from the entity where it is printed. */
  function ask(option: string, pad: number): string {
    const count = tool.state.now().text.match(/^\tPad 0x/gm)?.length;
    return count !== undefined && pad >= count ? '' : tool.asking(option).now();
  }

  return {
    SUBDEV_G_FMT({ which = 0, pad = 0, stream = 0 }) {
      const format = padFormatIn(ask(`--get-subdev-fmt=${pad}`, pad));
      if (!format) throw new SystemError('EINVAL', 'VIDIOC_SUBDEV_G_FMT');
      return { which, pad, stream, format };
    },
    SUBDEV_ENUM_MBUS_CODE({ which = 0, pad = 0, stream = 0, index = 0 }) {
      const code = codesIn(ask(codesOption(pad), pad)).at(index);
      if (code === undefined) throw new SystemError('EINVAL', 'VIDIOC_SUBDEV_ENUM_MBUS_CODE');
      return { which, pad, stream, index, code };
    },
  };
}
