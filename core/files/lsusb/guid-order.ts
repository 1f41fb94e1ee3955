/** Up to version 008, `lsusb` printed a GUID in the order of its bytes. The text does not say which version wrote it. */
import { swappedGuid, unitNameOf, USUAL_TAIL } from '../../usb/guids';
import type { Block } from './blocks';

const GUID_DIGITS = 32;

function printedGuid(block: Block, field: string): string | undefined {
  const digits = block.values.get(field)?.replace(/[^\da-f]/gi, '');
  if (digits?.length !== GUID_DIGITS) return undefined;
  return digits.toLowerCase().replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Above 0 where more of them make sense when swapped. */
function votes(guids: readonly string[], makesSense: (guid: string) => boolean): number {
  return guids.map(swappedGuid).filter(makesSense).length - guids.filter(makesSense).length;
}

/** The surest evidence is asked first. */
function isInByteOrder(blocks: readonly Block[]): boolean {
  const formats = blocks.flatMap((block) => printedGuid(block, 'guidFormat') ?? []);
  const units = blocks.flatMap((block) => printedGuid(block, 'guidExtensionCode') ?? []);
  const byFormats = votes(formats, (guid) => guid.endsWith(USUAL_TAIL));
  if (byFormats !== 0) return byFormats > 0;
  const hasNewSpelling = blocks.some(
    (block) => block.has('bNumControls') || block.values.get('wTotalLength')?.startsWith('0x'),
  );
  if (hasNewSpelling) return false;
  const byNames = votes(units, (guid) => unitNameOf(guid) !== undefined);
  if (byNames !== 0) return byNames > 0;
  // A generated GUID's third group begins with its version, 1 or 4.
  return votes([...formats, ...units], (guid) => /^.{14}(4...|11..)-[89ab]/.test(guid)) > 0;
}

export type GuidReader = (block: Block, field: string) => string | undefined;

/** Reads one device's GUIDs into today's spelling. */
export function guidReader(blocks: readonly Block[]): GuidReader {
  const swaps = isInByteOrder(blocks);
  return (block, field) => {
    const guid = printedGuid(block, field);
    return guid && swaps ? swappedGuid(guid) : guid;
  };
}
