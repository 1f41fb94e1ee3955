/** Text as terminals, editors and mail programs leave it: in any usual encoding, with any line ends. */
export function decodeText(bytes: Uint8Array): string {
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 200).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || zerosAt(1) > 2 + 2 * zerosAt(0);
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || zerosAt(0) > 2 + 2 * zerosAt(1);
  const units = isBig ? bytes.map((_, at) => bytes[at ^ 1]) : bytes;
  // UTF-32 reads as UTF-16 with a zero after each character.
  return new TextDecoder(isLittle || isBig ? 'utf-16le' : 'utf-8').decode(units).replaceAll('\0', '');
}

// eslint-disable-next-line no-control-regex -- terminal colours start with ESC
const TERMINAL_COLORS = /\x1b\[[\d;]*[a-z]/gi;

export const tidyText = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(TERMINAL_COLORS, '')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[‘’]/g, "'")
    .replace(/\r\n?|[\u0085\u2028]/g, '\n');
