/** Writes some of a source's frames as files. The command line and the window both come here. */
import { rm } from 'node:fs/promises';
import { extname } from 'node:path';
import { frameFindings } from '../../core/diagnosis/frame/checks';
import { notExportedFinding } from '../../core/diagnosis/reports/own-work';
import { EXPORT_KINDS, type ExportOptions } from '../../core/export/encoder';
import { steadyStretch } from '../../core/export/steady-stretch';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { ReadingChanges } from '../../core/model/reading';
import { frozenStamps } from '../checking/frozen-stamps';
import { walkFrames, type FrameRange, type Walked } from '../sources/walk';
import { checkWritable, openSink, STANDARD_OUTPUT, type Sink, type SinkOptions } from '../storage/sink';
import { NUMBER_PLACE } from '../sources/file-set';
import type { Source } from '../sources/source';
import { writeBehind } from '../storage/write-behind';

export interface ExportJob extends ExportOptions, SinkOptions {
  readonly output: string;
  readonly range: FrameRange;
  readonly changes: ReadingChanges;
  readonly stop: AbortSignal;
  /** Stopping keeps what was written, as it does for a stream with no end. */
  readonly keepsWhenStopped?: boolean;
  readonly onRemark?: (text: string) => void;
  onProgress?(frames: number): void;
  onFinding?(index: number, found: Finding): void;
}

export function numbered(output: string, index: number): string {
  const pattern = NUMBER_PLACE.test(output)
    ? output
    : `${output.slice(0, output.length - extname(output).length)}-%04d${extname(output)}`;
  return pattern.replace(NUMBER_PLACE, (_, digits: string) =>
    String(index).padStart(Math.min(12, Number(digits)), '0'),
  );
}

const findingsOf = ({ frame, reading, decoded, arrival }: Walked): Finding[] =>
  frameFindings(frame, reading, decoded, arrival);

/** Gives how many frames were written. If it fails or is stopped, it leaves no file. */
export async function exportFrames(source: Source, job: ExportJob): Promise<number> {
  const { output, range, kind, stop } = job;
  const { joins, decodes, isRendered, start } = EXPORT_KINDS[kind];
  if (!start) return (await (await import('../recording/record')).trim(source, job)).frames;
  const isMany = range.last > range.first;
  const isSplit = output !== STANDARD_OUTPUT && isMany && (!joins || NUMBER_PLACE.test(output));
  checkWritable(isSplit ? numbered(output, range.first) : output, job);
  const options = { fps: source.info.fps, ...job };
  const wrap = isMany && !isSplit && output !== STANDARD_OUTPUT ? writeBehind : (plain: Sink) => plain;
  const steady = isRendered ? steadyStretch(job.onRemark) : undefined;
  const ofTimes = kind === 'timing' ? await frozenStamps(source) : [];
  for (const found of ofTimes) job.onFinding?.(range.first, found);
  const finished: string[] = [];
  let encode = await start(options);
  let count = 0;
  let sink: Sink | undefined;
  let firstFailure: Failure | undefined;
  try {
    for await (const item of walkFrames(source, { ...job, decodes })) {
      if (!item.frame || item.failure) {
        const failure = item.failure!;
        if (!isMany) throw failure;
        firstFailure ??= failure;
        job.onFinding?.(item.index, notExportedFinding(failure.problem));
        continue;
      }
      for (const found of job.onFinding ? findingsOf(item) : []) job.onFinding?.(item.index, found);
      const parts = await encode({ ...item, picture: item.picture && steady ? steady(item.picture) : item.picture });
      const path = isSplit ? numbered(output, item.index) : output;
      sink ??= wrap(await openSink(path, job));
      await sink.write(parts);
      count++;
      job.onProgress?.(count);
      if (!isSplit) continue;
      await sink.close();
      finished.push(path);
      sink = undefined;
      encode = await start(options);
    }
    if (stop.aborted && !(job.keepsWhenStopped && count > 0))
      throw new Failure('cancelled', 'The export was cancelled', 'no file was left');
    if (count === 0)
      throw firstFailure ?? new Failure('undecodable', `${source.info.name} holds no picture`, 'check the format');
    await sink?.close();
    return count;
  } catch (error) {
    await sink?.discard();
    await Promise.all(finished.map((path) => rm(path, { force: true })));
    throw error;
  }
}
