/** People keep mosaics and whole camera buffers in grey pictures. This fits what their flags leave open to the picture. */
import { counted, grouped } from '../../common/numbers';
import { misfitFinding, takenFromPicture } from '../../diagnosis/reports/pictures';
import { storageOf, type RawFormat } from '../../formats/format';
import { rowBytesOf } from '../../formats/layout';
import { typedName } from '../../formats/names';
import { formatOf } from '../../formats/table';
import { bytesFor } from '../../guess/frame-sizes';
import { amend } from '../../model/amend';
import type { Reading, ReadingChanges } from '../../model/reading';
import { greyIn } from './grey';
import { mosaicFormat } from './samples';
import { amended, type Still } from './still';

const storageIn = ({ format }: Reading): RawFormat | undefined => storageOf(formatOf(format));

function asMosaic(still: Still, { bayerOrder }: ReadingChanges): Still {
  const { format } = still.claim;
  if (!bayerOrder || formatOf(format).bayerOrder) return still;
  const mosaic = mosaicFormat(format === 'PAL8' ? 'GREY' : format, bayerOrder);
  if (mosaic) return amended(still, { format: mosaic });
  const message = `The picture is ${typedName(format)}, and only a grey one of 8 to 16 bits can be read as a mosaic.`;
  return amended(still, {}, [misfitFinding(message)]);
}

/** The size at which a format has the picture's rows and all of its bytes, as NV12 does at two thirds of the height. */
function sizeFilling(claim: Reading, wanted: Reading, rowBytes: number): Reading | undefined {
  const plane = storageIn(wanted)?.planes[0];
  if (!plane) return undefined;
  const width = Math.floor(rowBytes / plane.bytes) * plane.across;
  const bytes = rowBytes * claim.height;
  const sized = { format: wanted.format, width, height: claim.height, strides: [rowBytes] };
  const height = Math.round((claim.height * bytes) / (bytesFor(sized) ?? NaN));
  return bytesFor({ ...sized, height }) === bytes ? { ...sized, height } : undefined;
}

function misfit(still: Still, wanted: Reading, needed: number): Still {
  const { format } = still.claim;
  const order = formatOf(wanted.format).bayerOrder;
  const mosaic = order && mosaicFormat(format, order);
  const held = `The picture is ${typedName(format)} in ${counted(bytesFor(still.claim) ?? 0, 'byte')}`;
  const message = `${held}, but as ${typedName(wanted.format)} it would take ${grouped(needed)}.`;
  const advice = mosaic ? ` Its samples as a mosaic are ${mosaic}.` : '';
  return amended(still, {}, [misfitFinding(message + advice, { format: mosaic ?? format })]);
}

function fitted(still: Still, changes: ReadingChanges): Still {
  if (!changes.format) return asMosaic(still, changes);
  const { claim } = still;
  const own = storageIn(claim);
  const wanted = amend(claim, changes);
  const needed = bytesFor(wanted);
  const wantedPlane = storageIn(wanted)?.planes[0];
  if (!own || !needed || !wantedPlane || changes.strides || needed === bytesFor(claim)) return still;
  const rowBytes = rowBytesOf(own.planes[0], claim.width);
  if (changes.width) {
    const { format, width, height } = wanted;
    const padded = { format, width, height, strides: [rowBytes] };
    const fits = rowBytesOf(wantedPlane, width) < rowBytes && (bytesFor(padded) ?? Infinity) <= still.data.length;
    return fits
      ? { ...still, claim: padded, findings: [...still.findings, takenFromPicture(padded, 'stride')] }
      : still;
  }
  // Bytes may be any buffer's, but deeper samples stay samples.
  const isBytes = own.components.length === 1 && own.components[0].bits === 8;
  const sized = sizeFilling(claim, wanted, rowBytes);
  if (!sized || !(isBytes || sized.width === claim.width)) return misfit(still, wanted, needed);
  return { ...still, claim: sized, findings: [...still.findings, takenFromPicture(sized, 'size')] };
}

function wantsGrey({ format, bayerOrder }: ReadingChanges): boolean {
  if (!format) return bayerOrder !== undefined;
  const wanted = formatOf(format);
  return wanted.bayerOrder !== undefined || storageOf(wanted)?.model === 'grey';
}

function wantsColor({ format }: ReadingChanges): boolean {
  const components = format ? storageOf(formatOf(format))?.components : undefined;
  return components !== undefined && components.length >= 3;
}

export function refitted(stored: Still, changes: ReadingChanges): Still {
  const findings = stored.findings.filter(({ mend }) => !(mend?.swapBytes && changes.swapBytes));
  const unmended = { ...stored, findings };
  if (stored.inColor && wantsColor(changes)) return fitted({ ...stored.inColor, findings }, changes);
  const grey = wantsGrey(changes) ? greyIn(unmended) : undefined;
  return fitted(grey ?? unmended, changes);
}
