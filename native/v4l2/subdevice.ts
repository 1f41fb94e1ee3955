/** The pads of a /dev/v4l-subdev node. */
import { Failure } from '../../core/model/failure';
import { BUS_PREFIX } from '../../core/formats/media-bus';
import { codeName } from '../../core/pipeline/codes';
import type { Handle } from './device';
import { V4L2, type Answer } from './videodev';

export interface Pad {
  readonly pad: number;
  readonly format?: Answer<'SUBDEV_G_FMT'>['format'] & { readonly name: string };
  readonly codes: readonly { readonly code: number; readonly name: string }[];
}

/** Only the media controller knows how many pads there are, and some have no format, so a few more are always tried. */
const PADS_TRIED = 64;

const macroName = (code: number): string => codeName(code).replace(/^[A-Z]/, `${BUS_PREFIX}$&`);

export function padsOf(handle: Handle): Pad[] {
  const pads: Pad[] = [];
  for (let pad = 0; pad < PADS_TRIED; pad++) {
    const which = { pad, which: V4L2.SUBDEV_FORMAT_ACTIVE };
    const format = handle.optional('SUBDEV_G_FMT', which)?.format;
    const codes = handle.list('SUBDEV_ENUM_MBUS_CODE', which).map(({ code }) => ({ code, name: macroName(code) }));
    if (format || codes.length > 0)
      pads.push({ pad, format: format && { ...format, name: macroName(format.code) }, codes });
  }
  if (pads.length > 0) return pads;
  throw new Failure(
    'not-a-camera',
    `${handle.address} has no pad with a format, as is so for a lens or a flash`,
    `try "planescope controls ${handle.address}"`,
  );
}
