/** Ways to add panes to a workspace's comparison. */
import { Encoding, Quantization } from '../../core/color/colorimetry';
import type { Picture } from '../../core/decode/picture';
import { colorOf, modelOf } from '../../core/model/describe';
import { Failure } from '../../core/model/failure';
import type { Reading, ReadingChanges } from '../../core/model/reading';
import { inSharedMemory } from '../workers/shared-memory';
import type { Workspace } from './workspace.svelte';

export function layOut({ view, readings }: Workspace, suspects: readonly ReadingChanges[]): void {
  if (suspects.length === 0)
    throw new Failure(
      'unsupported',
      'This format has no other order to compare',
      'try another format in the Reading panel',
    );
  const comparisons = suspects.map((changes) => ({ changes }));
  view.channel = '';
  readings.compare(comparisons, false);
}

/** The other usual matrix and range, so that there is something to see. */
function otherUsual(reading: Reading): ReadingChanges {
  const { ycbcrEnc, quantization } = colorOf(reading);
  const model = modelOf(reading);
  if (model === 'bayer') return { develop: !reading.develop };
  const range = { quantization: quantization === Quantization.full ? Quantization.limited : Quantization.full };
  if (model !== 'ycbcr') return range;
  return { ...range, ycbcrEnc: ycbcrEnc === Encoding.bt709 ? Encoding.bt601 : Encoding.bt709 };
}

export function addReading({ inspected, readings }: Workspace): void {
  readings.add({ changes: otherUsual(inspected.need().raster.reading) });
  readings.editing = readings.comparisons.length - 1;
}

/** A copy that outlasts the frame, and that workers read in place. */
export const keptPicture = (picture: Picture): Picture => ({ ...picture, data: inSharedMemory(picture.data) });

export function pin({ readings }: Workspace, name: string, picture: Picture): void {
  readings.add({ changes: {}, pinned: { name, picture: keptPicture(picture) } });
}
