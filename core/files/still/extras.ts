/** TIFF and PAM allow more samples in a pixel than its colours and alpha take, and do not say what they are. */
import { pictureNote } from '../../diagnosis/reports/pictures';
import { typedName } from '../../formats/names';
import { formatFor, stillOf, type Samples } from './samples';
import { amended, type Still, type StillFile } from './still';
import { copyRun } from './words';

export const MOST_CHANNELS = 256;

export function firstChannels(all: Samples, channels: number): Samples {
  if (channels === all.channels) return all;
  const { wordBytes } = all;
  const pixels = all.data.length / wordBytes / all.channels;
  const data = new Uint8Array(pixels * channels * wordBytes);
  for (let first = 0; first < channels; first++)
    copyRun({ data: all.data, first, step: all.channels }, { data, first, step: channels }, pixels, wordBytes);
  return { ...all, channels, data };
}

/** Says what `still`, which has the first `channels` of `all`, leaves out. */
export function withExtras(file: StillFile, still: Still, all: Samples, channels: number): Still {
  if (channels === all.channels) return still;
  const kept = channels === 1 ? 'the first' : `the first ${channels}`;
  const held = `Each pixel has ${all.channels} samples. Those after ${kept} are left out`;
  if (channels > 2 || all.channels < 3 || !formatFor(all)) return amended(still, {}, [pictureNote(`${held}.`)]);
  // GDAL labels bands as grey unless told otherwise, though they are often colours.
  const { claim, data } = stillOf(file, all);
  const note = pictureNote(`${held}, unless --format ${typedName(claim.format)} takes them as colours.`);
  return { ...amended(still, {}, [note]), inColor: { claim, data } };
}
