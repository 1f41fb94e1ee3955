/** A file in memory that frames are written round and round, for the preload to read. */
import { randomUUID } from 'node:crypto';
import { openSync, rmSync, statfsSync, writevSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { STAMP_BYTES, type RingName, type Ticket } from '../../core/bridge/bridge';
import { Failure } from '../../core/model/failure';
import { alignUp, sum } from '../../core/common/numbers';

const LEAST_BYTES = 2 ** 24;
const RECORDS_HELD = 4;
const ROOMY_BYTES = 2 ** 29;

function ringFolder(): string {
  try {
    const { bavail, bsize } = statfsSync('/dev/shm');
    // Containers often allow it only 64 MB.
    return bavail * bsize >= ROOMY_BYTES ? '/dev/shm' : tmpdir();
  } catch {
    return tmpdir();
  }
}

/** On Linux the file loses its name at once, so that no crash can leave it behind; /proc still leads to it. */
export function createRingFile(): { fd: number; path: string } {
  const path = join(ringFolder(), `planescope-${randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  if (process.platform === 'linux') rmSync(path);
  else process.on('exit', () => rmSync(path, { force: true }));
  return { fd, path: process.platform === 'linux' ? `/proc/${process.pid}/fd/${fd}` : path };
}

export class RingWriter {
  private next = 0;

  constructor(
    private readonly name: RingName,
    private readonly fd: number,
  ) {}

  /** Records written by one call never write over each other. */
  write(records: readonly (readonly Uint8Array[])[]): Ticket[] {
    const lengths = records.map((parts) => sum(parts.map((part) => part.length)));
    const room = (length: number): number => alignUp(STAMP_BYTES + length, 64);
    const total = sum(lengths.map(room));
    if (this.next + total > Math.max(LEAST_BYTES, total, RECORDS_HELD * room(Math.max(0, ...lengths)))) this.next = 0;
    return records.map((parts, index) => {
      const ticket = { ring: this.name, offset: this.next, length: lengths[index], stamp: 1 + Math.random() };
      if (writevSync(this.fd, [Float64Array.of(ticket.stamp), ...parts], this.next) < STAMP_BYTES + ticket.length) {
        throw new Failure(
          'disk-full',
          'There is no room in shared memory to pass frames to the window',
          'free some of /dev/shm, or choose a smaller size',
        );
      }
      this.next += room(ticket.length);
      return ticket;
    });
  }
}
