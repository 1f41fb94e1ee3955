/** Whether a guess is the truth. Both are `{reading, frames}`. */
import { rawFormatOf } from '../../../core/decode/raster';
import { layoutOf } from '../../../core/formats/layout';
import { formatOf } from '../../../core/formats/table';
import { kindKey } from '../../../core/guess/search/kinds';
import { orderKey } from '../../../core/guess/variants/variants';

const isRaw = ({ format }) => formatOf(format).kind === 'raw';

/** Equal for readings that take the same bytes for the same sort of sample, over `rows` rows. */
function layoutKeyOf({ reading, frames }, rows) {
  const { width, skip = 0 } = reading;
  if (!isRaw(reading)) return [reading.format, width, rows, skip, frames].join();
  const format = rawFormatOf(reading);
  const { planes, bytes } = layoutOf(format, reading);
  const step = frames > 1 ? (reading.frameBytes ?? bytes) : 0;
  return [kindKey(format), width, rows, planes[0].stride, planes[1]?.start, skip, step, frames].join();
}

function samplesKeyOf(reading, hasOrder) {
  if (!isRaw(reading)) return '';
  const format = rawFormatOf(reading);
  const topBit = format.components[0].bits + (reading.shift ?? 0);
  return [topBit, hasOrder && [reading.bayerOrder ?? orderKey(format), reading.offsets]].join();
}

/** Right but for a colour order or a depth. It may show the spare rows of a padded height, or leave them out. */
export function hasLayoutOf(guess, truth) {
  const keysOf = (each) =>
    [each.reading.height, each.reading.paddedHeight ?? each.reading.height].map((rows) => layoutKeyOf(each, rows));
  return !!guess && keysOf(guess).some((key, index) => key === keysOf(truth)[index]);
}

/** Formats that give the same picture count as one: Y16 and Z16, or XR24 and AR24. */
export function isExactly(guess, truth) {
  const { orderKnown = true } = truth;
  return (
    hasLayoutOf(guess, truth) && samplesKeyOf(guess.reading, orderKnown) === samplesKeyOf(truth.reading, orderKnown)
  );
}
