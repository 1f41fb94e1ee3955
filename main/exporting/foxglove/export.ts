/** Writes some of a source's frames as an MCAP file that Foxglove and Lichtblick show. */
import { Timing } from '../../../core/analysis/timing';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { notExportedFinding } from '../../../core/diagnosis/reports/own-work';
import { VideoPackets } from '../../../core/export/foxglove/h264';
import { pictureMessage, type Offered } from '../../../core/export/foxglove/pictures';
import * as plots from '../../../core/export/foxglove/plots';
import { steadyStretch } from '../../../core/export/steady-stretch';
import { typedName } from '../../../core/formats/names';
import type { Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import type { SourceInfo } from '../../../core/model/source';
import type { Source } from '../../sources/source';
import { walkFrames, type Walked } from '../../sources/walk';
import { checkWritable, openSink, type Sink } from '../../storage/sink';
import { checkOutcome, type ExportJob } from '../job';
import { logClock } from './clock';
import { controlTrack } from './control-track';
import { PICTURE_TOPICS, Topics, type Stamp } from './topics';
import { planVideo, type VideoPlan } from './video-plan';

function factsOf({ name, claim, device }: SourceInfo): Record<string, string> {
  const camera = device && { card: device.card, driver: device.driver, bus: device.bus, kernel: device.kernel };
  return { source: name, format: typedName(claim.format), ...camera };
}

/** Gives each frame in turn its picture, and says once of each kind what became of it. */
function picturesFor({ keptFrom, reason }: VideoPlan, job: ExportJob): (item: Walked) => Promise<Offered | undefined> {
  const packets = new VideoPackets();
  const steady = steadyStretch(job.onRemark);
  const said = new Set<string>();

  async function offer(item: Walked): Promise<Offered | undefined> {
    if (keptFrom === undefined) return item.picture && pictureMessage({ ...item, picture: steady(item.picture) });
    const packet = packets.add(item.frame.data, item.reading);
    if (!packet || item.index < keptFrom) return undefined;
    return { message: { schema: 'CompressedVideo', format: 'h264', data: packet.data } };
  }

  return async (item) => {
    const offered = await offer(item);
    if (!offered) return undefined;
    const { message } = offered;
    const kind = message.schema === 'RawImage' ? message.encoding : message.format;
    const fate = offered.reason ? `converted to ${kind}, since ${reason ?? offered.reason}` : `kept, as ${kind}`;
    const remark = `${PICTURE_TOPICS[message.schema]}: ${typedName(item.reading.format)} is ${fate}.`;
    if (!said.has(remark)) job.onRemark?.(remark);
    said.add(remark);
    return offered;
  };
}

/** Gives how many pictures were written. If it fails or is stopped, it leaves no file. */
export async function exportFoxglove(source: Source, job: ExportJob): Promise<number> {
  const { output, range } = job;
  checkWritable(output, job);
  const plan = await planVideo(source, job);
  if (plan.remark) job.onRemark?.(plan.remark);
  const pictureOf = picturesFor(plan, job);
  const controls = controlTrack(source);
  const timeOf = logClock(source, job.fps);
  const timing = new Timing(1);
  timing.follow(source.info);
  let sink: Sink | undefined;
  let last: { topics: Topics; stamp: Stamp; index: number; hasControls: boolean } | undefined;
  let count = 0;
  let firstFailure: Failure | undefined;

  async function addControls(topics: Topics, stamp: Stamp, index: number): Promise<boolean> {
    const values = plots.withValues(controls.at(index));
    if (Object.keys(values).length === 0) return false;
    await topics.addJson(plots.controlsTopic(plots.withValues(controls.all())), values, stamp);
    return true;
  }

  async function addFrame(item: Walked, findings: readonly Finding[]): Promise<void> {
    const { index, frame, arrival } = item;
    sink ??= await openSink(output, job);
    const topics = last?.topics ?? (await Topics.start(sink));
    const stamp = { nanoseconds: timeOf(index, frame.timestamp), sequence: frame.sequence };
    const offered = await pictureOf(item);
    if (offered) await topics.addPicture(offered.message, stamp);
    await topics.addJson(plots.TIMING, plots.timingMessage(index, frame, timing.add(frame, arrival), arrival), stamp);
    for (const found of last ? findings : [...source.info.findings, ...findings])
      await topics.addJson(plots.FINDINGS, plots.findingMessage(found, stamp.nanoseconds), stamp);
    last = { topics, stamp, index, hasControls: await addControls(topics, stamp, index) };
    if (offered) count++;
    job.onProgress?.(count);
  }

  try {
    for await (const item of walkFrames(source, { ...job, decodes: plan.keptFrom === undefined })) {
      if (item.failure && range.last === range.first) throw item.failure;
      firstFailure ??= item.failure;
      const findings = item.frame ? frameFindings(item.frame, item.reading, item.decoded, item.arrival) : [];
      if (item.failure) findings.push(notExportedFinding(item.failure.problem));
      for (const found of findings) job.onFinding?.(item.index, found);
      if (item.frame) await addFrame(item, findings);
    }
    checkOutcome(source, job, count, firstFailure);
    await controls.listed();
    if (last && !last.hasControls) await addControls(last.topics, last.stamp, last.index);
    await last?.topics.addFacts('camera', factsOf(source.info));
    await last?.topics.end();
    await sink?.close();
    return count;
  } catch (error) {
    await sink?.discard();
    throw error;
  }
}
