import { frameFindings } from '../../core/diagnosis/frame/checks';
import type { Survey } from '../../core/bridge/bridge';
import { arrivalFindings } from '../../core/diagnosis/arrival/checks';
import { DAMAGE_CODES } from '../../core/diagnosis/damaged-frames';
import { inOrder } from '../../core/diagnosis/order';
import { originOf } from '../../core/diagnosis/picture/subject';
import { problemFinding } from '../../core/diagnosis/reports/failures';
import { formatNotes, nameFindings } from '../../core/diagnosis/reports/own-work';
import type { Finding } from '../../core/model/finding';
import { formatOf } from '../../core/formats/table';
import type { Banding } from './banding.svelte';
import { Job } from './job.svelte';
import { LostReferences } from './lost-references.svelte';
import { SecondOpinion } from './second-opinion.svelte';
import type { Shown } from './shown';
import type { Sight } from './sight';

const LIVE_REST_MILLISECONDS = 2500;

const isDamage = ({ code }: Finding): boolean => DAMAGE_CODES.includes(code);

/** Two frames' bytes in the same form, which show whether one repeats the other. */
function comparable(frame: Shown, before: Shown, isDecoded: boolean): [Uint8Array, Uint8Array] | undefined {
  const form = !isDecoded ? 'frame' : before.decoded ? 'decoded' : 'preview';
  const own = frame[form]?.data;
  const other = before[form]?.data;
  return own && other && [own, other];
}

/** The diagnosis that runs by itself. */
export class Findings {
  private readonly content = new Job<{ key: string; found: Finding[] }>((took) =>
    this.sight.playback.isPaused ? 0 : Math.max(LIVE_REST_MILLISECONDS, 20 * took),
  );
  /** Findings about content are kept while only the frame changes. */
  private readonly key = $derived.by(() =>
    JSON.stringify([this.sight.source.opened?.epoch, this.sight.inspected.main?.reading]),
  );
  readonly lostReferences: LostReferences;
  private readonly secondOpinion: SecondOpinion;
  private stored = $state.raw<Survey>();
  private readonly survey = $derived.by(() => this.sight.source.status ?? this.stored);
  /** Whether some frames are known to be whole and others not, so that the reading is not what is wrong. */
  private readonly isStreamDamaged = $derived(
    this.survey?.findings.some(({ code, cause }) => code === 'damaged-frames' && cause),
  );

  private readonly ofFrame = $derived.by((): Finding[] => {
    const { steady } = this.sight.frames;
    const { main } = this.sight.inspected;
    if (!steady || !main) return [];
    if (main.problem) return [...arrivalFindings(steady.arrival), problemFinding('error', main.problem)];
    const isDecoded = main.raster?.picture.data !== steady.frame.data;
    return frameFindings(steady.frame, main.reading, isDecoded ? steady.decoded : undefined, steady.arrival);
  });

  readonly lastBad = $derived(this.survey?.lastBad);

  /** All that depends on how the bytes are read. */
  private readonly underReading = $derived.by((): Finding[] => [
    ...(this.sight.source.info?.findings ?? []),
    ...this.lostReferences.beside(this.ofFrame).flatMap((found) => this.besideStream(found)),
    ...(this.content.value?.key === this.key ? this.content.value.found : []),
    ...this.banding.found,
  ]);

  readonly list = $derived.by((): Finding[] => {
    const { source, inspected } = this.sight;
    const { main } = inspected;
    const stoppage = source.hasEnded ? source.problem?.finding : source.status?.silence;
    return inOrder([
      ...(stoppage ? [stoppage] : []),
      ...(this.survey?.findings ?? []),
      ...this.secondOpinion.beside(this.key, this.underReading),
      ...(main && !main.problem ? formatNotes(formatOf(main.reading.format)) : []),
      ...(main ? nameFindings(main.reading) : []),
    ]);
  });

  readonly faults = $derived(this.list.filter(({ severity }) => severity !== 'note'));
  /** The first finding that counts bad frames, which offers the last of them. */
  readonly counting = $derived(this.list.find(({ count }) => count !== undefined));

  constructor(
    private readonly sight: Sight,
    private readonly banding: Banding,
  ) {
    this.lostReferences = new LostReferences(sight);
    this.secondOpinion = new SecondOpinion(sight);
  }

  /** Call from an effect. */
  examine(): void {
    const { frames, inspected, crew, source } = this.sight;
    const { steady, earlier } = frames;
    const { main } = inspected;
    const { key } = this;
    if (!steady || !main?.raster || main.problem) return;
    if (steady.arrival?.payloadFaults || steady.decoded?.lacksReference) return;
    if (this.isStreamDamaged && this.ofFrame.some(isDamage)) return;
    const { picture } = main.raster;
    const before = earlier.find(({ index }) => index !== steady.index);
    const isDecoded = picture.data !== steady.frame.data;
    const pair = before && comparable(steady, before, isDecoded);
    const origin = source.info ? originOf(source.info, steady.claim, main.reading) : {};
    const backed = { leases: [...steady.leases, ...(before?.leases ?? [])] };
    this.content.request(backed, async () => ({
      key,
      found: await crew.analyst.call('diagnose', picture, isDecoded, origin, pair),
    }));
  }

  /** Call from an effect. */
  askGuesser(): void {
    if (this.content.value?.key === this.key) this.secondOpinion.ask(this.key, this.underReading);
  }

  async surveyStored(): Promise<void> {
    const { source, call } = this.sight;
    const { opened } = source;
    this.stored = undefined;
    if (!source.isStored) return;
    const survey = await call('survey').catch(() => undefined);
    if (opened === source.opened) this.stored = survey;
  }

  countAfresh(): Promise<void> {
    this.lostReferences.clear();
    return this.sight.call('clearFaults');
  }

  async showLastBad(): Promise<void> {
    const { source, playback, frames, call } = this.sight;
    playback.setPaused(true);
    if (!source.isLive) return playback.seek(this.lastBad?.index ?? 0);
    // Until the capture thread has heard of the pause, it may write over the frame.
    await call('setWatching', 'nothing');
    const notice = await call('lastBadFrame');
    const loaded = notice && (await frames.load(notice));
    if (loaded) frames.show(loaded);
  }

  /** While a damaged stream plays, its count stands for the frames, whose own findings would only flicker. */
  private besideStream(found: Finding): Finding[] {
    if (!this.isStreamDamaged || !isDamage(found)) return [found];
    return this.sight.playback.isPaused ? [{ ...found, message: `This frame: ${found.message}`, mend: undefined }] : [];
  }
}
