/** A pipe that carries gzip, xz or zstd is unpacked as it comes. Nothing is kept, so it has no limit. */
import { Readable } from 'node:stream';
import { brokenArchiveFinding } from '../../core/diagnosis/reports/archives';
import { packingOf } from '../../core/files/archives';
import { failureFrom } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { Incoming } from './incoming';
import { streamSupply } from './supply';

/** `findings` gains one if the archive breaks. Closing `pipe` ends both. */
export async function unpackedPipe(pipe: Incoming, name: string): Promise<{ incoming: Incoming; findings: Finding[] }> {
  const findings: Finding[] = [];
  const packing = await pipe.parse((peek) => packingOf(peek(0, 8)));
  if (!packing) return { incoming: pipe, findings };
  const { BrokenArchive, inflate } = await import('../storage/archives/inflate');
  const unpacked = inflate(packing, pipe.whole());
  let size = 0;

  async function nextPiece(): Promise<Uint8Array | undefined> {
    try {
      const next = await unpacked.next();
      if (next.done) return undefined;
      size += next.value.length;
      // The stream reads ahead, and a piece lasts only until the next.
      return Buffer.from(next.value);
    } catch (error) {
      if (!(error instanceof BrokenArchive)) throw error;
      findings.push(brokenArchiveFinding(name, error, size));
      return undefined;
    }
  }

  const first = await nextPiece();
  if (!first && findings.length > 0) throw failureFrom('file-damaged', findings[0]);

  async function* pieces(): AsyncGenerator<Uint8Array> {
    for (let piece = first; piece; piece = await nextPiece()) yield piece;
  }

  return { incoming: new Incoming(streamSupply(Readable.from(pieces(), { highWaterMark: 1 }))), findings };
}
