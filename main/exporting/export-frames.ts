/** Writes some of a source's frames as files. The command line and the window both come here. */
import { rm } from 'node:fs/promises';
import { extname } from 'node:path';
import { frameFindings } from '../../core/diagnosis/frame/checks';
import { notExportedFinding } from '../../core/diagnosis/reports/own-work';
import { EXPORT_KINDS } from '../../core/export/encoder';
import type { Encoder } from '../../core/export/kind';
import { steadyStretch } from '../../core/export/steady-stretch';
import type { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { frozenStamps } from '../checking/frozen-stamps';
import { walkFrames } from '../sources/walk';
import { checkWritable, openSink, STANDARD_OUTPUT, type Sink } from '../storage/sink';
import { NUMBER_PLACE } from '../sources/file-set';
import type { Source } from '../sources/source';
import { writeBehind } from '../storage/write-behind';
import { checkOutcome, type ExportJob, type Receiver } from './job';

export function numbered(output: string, index: number): string {
  const pattern = NUMBER_PLACE.test(output)
    ? output
    : `${output.slice(0, output.length - extname(output).length)}-%04d${extname(output)}`;
  return pattern.replace(NUMBER_PLACE, (_, digits: string) =>
    String(index).padStart(Math.min(12, Number(digits)), '0'),
  );
}

/** The file that an export writes, or one for each frame. */
class Output implements Receiver {
  count = 0;
  firstFailure?: Failure;
  private sink?: Sink;
  private readonly finished: string[] = [];

  constructor(
    private readonly job: ExportJob,
    private readonly isSplit: boolean,
    private readonly wrap = (plain: Sink) => plain,
  ) {}

  note(index: number, findings: readonly Finding[]): void {
    for (const found of findings) this.job.onFinding?.(index, found);
  }

  skip(index: number, failure: Failure): void {
    if (this.job.range.last <= this.job.range.first) throw failure;
    this.firstFailure ??= failure;
    this.note(index, [notExportedFinding(failure.problem)]);
  }

  async write(index: number, parts: readonly Uint8Array[]): Promise<void> {
    const { job, isSplit } = this;
    const path = isSplit ? numbered(job.output, index) : job.output;
    this.sink ??= this.wrap(await openSink(path, job));
    await this.sink.write(parts);
    this.count++;
    job.onProgress?.(this.count);
    if (!isSplit) return;
    await this.sink.close();
    this.finished.push(path);
    this.sink = undefined;
  }

  async close(): Promise<void> {
    await this.sink?.close();
  }

  async discard(): Promise<void> {
    await this.sink?.discard();
    await Promise.all(this.finished.map((path) => rm(path, { force: true })));
  }
}

/** One frame after another, for an encoder that remembers those before. */
async function encodeInTurn(source: Source, job: ExportJob, receiver: Receiver, isSplit: boolean): Promise<void> {
  const { decodes, isRendered, start } = EXPORT_KINDS[job.kind];
  const options = { fps: source.info.fps, ...job };
  const steady = isRendered ? steadyStretch(job.onRemark) : undefined;
  let encode: Encoder | undefined;
  for await (const item of walkFrames(source, { ...job, decodes })) {
    if (!item.frame || item.failure) {
      receiver.skip(item.index, item.failure!);
      continue;
    }
    const { index, frame, reading, decoded, arrival, picture } = item;
    if (job.onFinding) receiver.note(index, frameFindings(frame, reading, decoded, arrival));
    if (!encode || isSplit) encode = await start!({ ...options, source: source.info });
    await receiver.write(index, await encode({ ...item, picture: picture && steady ? steady(picture) : picture }));
  }
}

/** Gives how many frames were written. If it fails or is stopped, it leaves no file. */
export async function exportFrames(source: Source, job: ExportJob): Promise<number> {
  const { output: name, range, kind } = job;
  const { joins, decodes, isRendered, start } = EXPORT_KINDS[kind];
  if (kind === 'foxglove') return (await import('./foxglove/export')).exportFoxglove(source, job);
  if (!start) return (await (await import('../recording/record')).trim(source, job)).frames;
  const isMany = range.last > range.first;
  const isSplit = name !== STANDARD_OUTPUT && isMany && (!joins || NUMBER_PLACE.test(name));
  checkWritable(isSplit ? numbered(name, range.first) : name, job);
  const goesAhead = isMany && decodes && (isRendered ?? !joins);
  const writesBehind = isMany && !goesAhead && !isSplit && name !== STANDARD_OUTPUT;
  const output = new Output(job, isSplit, writesBehind ? writeBehind : undefined);
  if (kind === 'timing') output.note(range.first, await frozenStamps(source));
  try {
    if (goesAhead) await (await import('./encode-ahead')).encodeAhead(source, job, output);
    else await encodeInTurn(source, job, output, isSplit);
    checkOutcome(source, job, output.count, output.firstFailure);
    await output.close();
    return output.count;
  } catch (error) {
    await output.discard();
    throw error;
  }
}
