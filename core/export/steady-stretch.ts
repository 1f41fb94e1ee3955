import type { Picture } from '../decode/picture';
import { rasterOf, type Raster } from '../decode/raster';
import { fullScale, isFloat } from '../decode/sample-types';
import { asksForMapping, isGrey, needsStretch, rangeInUse, remapped, stretchOf } from '../decode/stretch';
import { typedName } from '../formats/names';
import type { SampleRange } from '../model/reading';

function doubtAbout(raster: Raster): string | undefined {
  const name = typedName(raster.format.id);
  if (!isGrey(raster))
    return `${name} is not a grey format, so --stretch and --colormap change nothing. If it carries grey data, as some thermal cameras' YUYV does, add --format Y16.`;
  const [low] = stretchOf(raster) ?? [0];
  const [, top] = fullScale(raster.format, raster.colors[0]);
  if (low < top || isFloat(raster.format)) return undefined;
  return `${name}'s samples end at ${top}, below the range of --stretch, so the picture is of one colour.`;
}

/** For wide grey that is shown as it is, and so looks blank. */
function offScaleRemark(raster: Raster): string | undefined {
  const range = needsStretch(raster);
  if (!range) return undefined;
  const [black, white] = fullScale(raster.format, raster.colors[0]);
  return `The samples run from ${range.join(' to ')}, but black is ${black} and white is ${white}. Add --stretch to see them.`;
}

/**
 * Gives a run of pictures the range of the first that is not blank, so that their brightness does not pump.
 * `onRemark` hears of that range, and of flags that cannot work, once each.
 */
export function steadyStretch(onRemark?: (text: string) => void): (picture: Picture) => Picture {
  const held = new Map<string, SampleRange>();
  let lastDoubt: string | undefined;
  let isFirst = true;
  return (picture) => {
    const remark = isFirst && onRemark ? offScaleRemark(rasterOf(picture)) : undefined;
    isFirst = false;
    if (remark) onRemark?.(remark);
    if (!asksForMapping(picture.reading)) return picture;
    const raster = rasterOf(picture);
    const doubt = doubtAbout(raster);
    if (doubt && doubt !== lastDoubt) onRemark?.(doubt);
    lastDoubt = doubt;
    if (doubt || picture.reading.stretch !== 'auto') return picture;
    const { id } = raster.format;
    if (!held.has(id)) {
      const { range, distinct } = rangeInUse(raster);
      if (distinct < 2) return picture;
      held.set(id, range);
      onRemark?.(`Stretched from ${range[0]} to ${range[1]}.`);
    }
    return remapped(raster, { stretch: held.get(id) }).picture;
  };
}
