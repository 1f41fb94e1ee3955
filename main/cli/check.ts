import { statSync } from 'node:fs';
import { frameFindings } from '../../core/analysis/frame-findings';
import { paceFindings, Timing } from '../../core/analysis/timing';
import { rasterOf } from '../../core/decode/raster';
import { contentFindings, inOrder, repeatFindings } from '../../core/diagnosis/diagnose';
import { finding, type Finding } from '../../core/finding';
import { decoderOf } from '../../core/formats/format';
import { formatOf } from '../../core/formats/table';
import { isFlagged } from '../../core/frame';
import { counted } from '../../core/numbers';
import { readingOf, walkFrames, type FrameRange } from '../frames';
import { checksum } from '../recording/checksum';
import { isCamera } from '../sources/open';
import { rangeOf, type Flags } from './options';
import { findingJson, findingText, print, printJson, progress } from './terminal';
import { withSource, type Opened } from './with-source';

const CAMERA_FRAMES = 30;
const FRAMES_LISTED = 20;

/** Findings of one kind, with the frames that have them. */
class Tally {
  private readonly kinds = new Map<string, { first: Finding; frames: number[]; count: number }>();

  add(index: number, findings: readonly Finding[]): void {
    for (const found of findings) {
      const key = [found.code, found.severity, JSON.stringify(found.mend)].join();
      const kind = this.kinds.get(key) ?? { first: found, frames: [], count: 0 };
      if (kind.count++ < FRAMES_LISTED) kind.frames.push(index);
      this.kinds.set(key, kind);
    }
  }

  findings(total: number): (Finding & { frames: number[] })[] {
    return [...this.kinds.values()].map(({ first, frames, count }) => {
      const where = total > 1 ? `Frame ${frames[0]}${count > 1 ? ` and ${count - 1} more` : ''}: ` : '';
      return { ...first, message: where + first.message, frames };
    });
  }
}

/** In a headerless file of one frame and a bit, the bit may belong to the frame. */
function wholeBytes({ source, request, changes }: Opened): number | undefined {
  const isOneFrame = !source.isLive && source.info.isHeaderless && source.count().frames <= 2 && !changes.frameBytes;
  return isOneFrame ? statSync(request.paths[0]).size - (changes.skip ?? 0) : undefined;
}

async function examine(opened: Opened, range: FrameRange): Promise<{ frames: number; findings: Finding[] }> {
  const { source, changes, stop } = opened;
  const format = formatOf(readingOf(source, changes).format);
  const decodes = decoderOf(format) !== 'none';
  const [tally, timing] = [new Tally(), new Timing()];
  let [frames, repeats, previousCrc, nextLook, lost] = [0, 0, -1, 0, 0];
  for await (const item of walkFrames(source, { range, changes, decodes, stop })) {
    progress(() => `${counted(frames, 'frame')} checked`);
    frames++;
    if (item.failure) tally.add(item.index, [finding('error', item.failure.problem.code, item.failure.message)]);
    if (!item.frame) continue;
    const { frame, reading, decoded, picture, index } = item;
    const found = frameFindings(frame, reading, decoded);
    timing.add(frame);
    lost += frames > 1 ? (item.gap?.lost ?? 0) : 0;
    // A video codec's frames may be alike while its pictures are not.
    const own = checksum(decoded?.data ?? frame.data);
    repeats += Number(own === previousCrc && frame.data.length > 0);
    previousCrc = own;
    tally.add(index, found);
    // Content is slow to judge: ever fewer frames of a file are looked at, and only a camera's last, so that none is dropped.
    const isDue = isCamera(source) ? index === range.last : frames > nextLook;
    if (!picture || !isDue || isFlagged(frame) || frame.data.length === 0) continue;
    nextLook = Math.ceil(1.5 * frames);
    tally.add(index, contentFindings(rasterOf(picture), !!decoded, index === 0 ? wholeBytes(opened) : undefined));
  }
  const pace = timing.pace();
  const paced = paceFindings(
    { ...pace, dropped: Math.max(0, pace.dropped - lost) },
    source.info.device && source.info.fps,
  );
  const undecoded = decodes
    ? []
    : [
        finding(
          'note',
          'undecodable',
          `${format.id} cannot be decoded, so only its metadata was checked. ${format.note}`,
        ),
      ];
  return {
    frames,
    findings: inOrder([
      ...source.info.findings,
      ...undecoded,
      ...tally.findings(frames),
      ...paced,
      ...repeatFindings(repeats, frames),
    ]),
  };
}

export function run(path: string | undefined, flags: Flags): Promise<void> {
  const work = async (opened: Opened): Promise<void> => {
    const { frames, findings } = await examine(
      opened,
      rangeOf(flags, { first: 0, last: isCamera(opened.source) ? CAMERA_FRAMES - 1 : Infinity }),
    );
    const faults = findings.filter(({ severity }) => severity !== 'note');
    if (flags.json) printJson({ frames, findings: findings.map(findingJson) });
    else
      print(
        [
          ...findings.map(findingText),
          `Checked ${counted(frames, 'frame')}: ${faults.length ? counted(faults.length, 'problem') : 'nothing wrong'} found.`,
        ].join('\n'),
      );
    if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
  };
  return withSource(path, { ...flags, partial: 'yes' }, work, true);
}
