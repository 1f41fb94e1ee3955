/** What is said of a gzip, xz or zstd file that cannot be unpacked to its end. */
import { counted } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';

export const ARCHIVE_CODES: Codes = {
  'archive-cut': 'A gzip, xz or zstd file ends early. What it holds up to there is read.',
  'archive-damaged': 'A gzip, xz or zstd file fails its own checks, so what came out of it may be wrong.',
};

const remedies = [{ text: 'copy or download it again' }];

export function brokenArchiveFinding(
  name: string,
  { packing, damage }: { packing: string; damage?: string },
  unpackedBytes: number,
): Finding {
  const amount = counted(unpackedBytes, 'byte');
  if (damage === undefined) {
    const message = `The ${packing} data of ${name} is cut short, after ${amount} of what it holds.`;
    return finding('warning', 'archive-cut', message, { remedies });
  }
  const outcome = unpackedBytes > 0 ? `, so the ${amount} that came out may be wrong` : '';
  const message = `The ${packing} data of ${name} is damaged (${damage})${outcome}.`;
  return finding('error', 'archive-damaged', message, { remedies });
}
