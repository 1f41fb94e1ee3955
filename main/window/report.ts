/** A zip file to attach to a bug. */
import { zipSync } from 'fflate';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { arch, release, tmpdir, type } from 'node:os';
import { join } from 'node:path';
import { version } from '../../package.json';
import type { HeldFrame } from '../../core/bridge/bridge';
import { attempt } from '../../core/model/failure';
import type { ReadingChanges } from '../../core/model/reading';
import type { Control, IoctlRecord, Modes, SourceInfo } from '../../core/model/source';
import { exportFrames } from '../exporting/export-frames';
import { saveBytes } from '../storage/sink';
import { heldFrames } from '../sources/held-frames';

export interface Report {
  readonly source?: SourceInfo;
  readonly changes: ReadingChanges;
  readonly findings: readonly string[];
  readonly modes?: Modes;
  readonly controls?: readonly Control[];
  readonly log: readonly IoctlRecord[];
}

const README = `This report contains pictures from the camera.

report.json  the system, the device, its modes and controls, the findings and the ioctl log
frames.mcap  the last frames shown, byte for byte; open it with Planescope
frame.png    the last of them, where it could be decoded
`;

export async function writeReport(
  output: string,
  report: Report,
  frames: readonly HeldFrame[],
  stop: AbortSignal,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'planescope-'));
  try {
    if (frames.length > 0) {
      const source = heldFrames(frames, report.source);
      const last = frames.length - 1;
      const job = { changes: report.changes, stop };
      await exportFrames(source, {
        ...job,
        kind: 'mcap',
        output: join(folder, 'frames.mcap'),
        range: { first: 0, last },
      });
      await attempt(() =>
        exportFrames(source, { ...job, kind: 'png', output: join(folder, 'frame.png'), range: { first: last, last } }),
      );
    }
    const text = JSON.stringify(
      { planescope: version, system: `${type()} ${release()} ${arch()}`, ...report },
      undefined,
      2,
    );
    const files: Record<string, Uint8Array> = { 'README.txt': Buffer.from(README), 'report.json': Buffer.from(text) };
    for (const name of await readdir(folder)) files[name] = await readFile(join(folder, name));
    await saveBytes(output, zipSync(files, { level: 3 }), { force: true });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
