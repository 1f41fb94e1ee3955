import { frameFindings } from '../../core/diagnosis/frame-findings';
import type { Survey } from '../../core/bridge/bridge';
import { inOrder } from '../../core/diagnosis/diagnose';
import { payloadFindings, withPayloadFindings } from '../../core/diagnosis/payloads';
import { DAMAGE_CODES } from '../../core/diagnosis/stream/stream-findings';
import { sentence } from '../../core/model/failure';
import { finding, type Finding } from '../../core/model/finding';
import { formatOf } from '../../core/formats/table';
import { call } from '../bridge';
import { analyst } from '../workers/pool';
import { banding } from './banding.svelte';
import { frames } from './frames.svelte';
import { Job } from './job.svelte';
import { inspected } from './panes.svelte';
import { playback } from './playback.svelte';
import { source } from './source.svelte';

const LIVE_REST_MILLISECONDS = 2500;

const isDamage = ({ code }: Finding): boolean => DAMAGE_CODES.includes(code);

/** The diagnosis that runs by itself. */
class Findings {
  private readonly content = new Job<{ key: string; found: Finding[] }>((took) =>
    playback.isPaused ? 0 : Math.max(LIVE_REST_MILLISECONDS, 20 * took),
  );
  /** Findings about content are kept while only the frame changes. */
  private readonly key = $derived(JSON.stringify([source.opened?.epoch, inspected.main?.reading]));
  private stored = $state.raw<Survey>();
  private readonly survey = $derived(source.status ?? this.stored);
  /** Whether some frames are known to be whole and others not, so that the reading is not what is wrong. */
  private readonly isStreamDamaged = $derived(
    this.survey?.findings.some(({ code, cause }) => code === 'damaged-frames' && cause),
  );

  private readonly ofFrame = $derived.by((): Finding[] => {
    const { steady } = frames;
    const { main } = inspected;
    if (main?.problem)
      return [...payloadFindings(steady?.arrival), finding('error', main.problem.code, sentence(main.problem))];
    if (!steady || !main) return [];
    const isDecoded = main.raster?.picture.data !== steady.frame.data;
    const found = frameFindings(steady.frame, main.reading, isDecoded ? steady.decoded : undefined);
    return withPayloadFindings(found, steady.arrival);
  });

  readonly lastBad = $derived(this.survey?.lastBad);

  readonly list = $derived.by((): Finding[] => {
    const { main } = inspected;
    const stoppage = source.hasEnded ? source.problem?.finding : source.status?.silence;
    const note = main && !main.problem && formatOf(main.reading.format).note;
    return inOrder([
      ...(stoppage ? [stoppage] : []),
      ...(this.survey?.findings ?? []),
      ...(source.info?.findings ?? []),
      ...this.ofFrame.flatMap((found) => this.besideStream(found)),
      ...(this.content.value?.key === this.key ? this.content.value.found : []),
      ...banding.found,
      ...(note ? [finding('note', 'format-note', note)] : []),
    ]);
  });

  /** The first finding that counts bad frames, which offers the last of them. */
  readonly counting = $derived(this.list.find(({ count }) => count !== undefined));

  /** Call from an effect. */
  examine(): void {
    const { steady, earlier } = frames;
    const { main } = inspected;
    const { key } = this;
    if (!steady || !main?.raster || main.problem) return;
    if (steady.arrival?.payloadFaults) return;
    if (steady.decoded?.lacksReference || (this.isStreamDamaged && this.ofFrame.some(isDamage))) return;
    const { picture } = main.raster;
    const before = earlier.find(({ index }) => index !== steady.index);
    const isDecoded = picture.data !== steady.frame.data;
    const backed = { leases: [...steady.leases, ...(before?.leases ?? [])] };
    this.content.request(backed, async () => ({
      key,
      found: await analyst.call('diagnose', picture, isDecoded, (isDecoded ? before?.decoded : before?.frame)?.data),
    }));
  }

  async surveyStored(): Promise<void> {
    const { opened } = source;
    this.stored = undefined;
    if (!opened || source.isLive) return;
    const survey = await call('survey').catch(() => undefined);
    if (opened === source.opened) this.stored = survey;
  }

  async showLastBad(): Promise<void> {
    playback.setPaused(true);
    if (!source.isLive) return playback.seek(this.lastBad?.index ?? 0);
    const notice = await call('lastBadFrame');
    const shown = notice && (await frames.load(notice));
    if (shown) frames.show(shown);
  }

  /** While a damaged stream plays, its count stands for the frames, whose own findings would only flicker. */
  private besideStream(found: Finding): Finding[] {
    if (!this.isStreamDamaged || !isDamage(found)) return [found];
    return playback.isPaused ? [{ ...found, message: `This frame: ${found.message}`, mend: undefined }] : [];
  }
}

export const findings = new Findings();
