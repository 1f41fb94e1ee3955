import { untrack } from 'svelte';
import type { Opened, Watching, WorkspaceEvent } from '../../core/bridge/bridge';
import { codecNameOf } from '../../core/codecs/registry';
import { fittingKey, layoutKey } from '../../core/model/reading';
import { callerFor, type WorkspaceCall } from '../bridge';
import { notices } from '../window/notices.svelte';
import { ui } from '../window/ui.svelte';
import type { Crew } from '../workers/crew';
import { Banding } from './banding.svelte';
import { BarErrors } from './bar-errors.svelte';
import { Decoding, decodingKey } from './decoding';
import { Doctor } from './doctor.svelte';
import { Findings } from './findings.svelte';
import { Frames } from './frames.svelte';
import type { Links } from './links.svelte';
import { Loader } from './loader';
import { Measuring } from './measuring.svelte';
import { Inspected } from './panes.svelte';
import { Pipeline } from './pipeline.svelte';
import { Playback } from './playback.svelte';
import { Probed } from './probed.svelte';
import { Readings } from './readings.svelte';
import { Recording } from './recording.svelte';
import { RingAccess } from './ring-access';
import { Source } from './source.svelte';
import { Stretch } from './stretch.svelte';
import { UsbSheet } from './usb-sheet.svelte';
import { View } from './view.svelte';
import { Vouching } from './vouching';

/** One source, and all that the page holds for it. Each part is given only the parts before it. */
export class Workspace {
  readonly call: WorkspaceCall;
  readonly source: Source;
  readonly readings: Readings;
  readonly view: View;
  readonly frames: Frames;
  readonly playback: Playback;
  readonly stretch: Stretch;
  readonly inspected: Inspected;
  readonly probed: Probed;
  readonly findings: Findings;
  readonly barErrors: BarErrors;
  readonly recording: Recording;
  readonly doctor: Doctor;
  readonly measuring: Measuring;
  readonly usb: UsbSheet;
  readonly pipeline: Pipeline;
  isVisible = $state(true);
  /** How many frames the export in progress has written. */
  exported = $state(0);
  private readonly rings: RingAccess;
  private readonly decoding: Decoding;
  private readonly loader: Loader;
  private readonly banding: Banding;
  private readonly stopEffects: () => void;

  constructor(
    readonly id: number,
    links: Links,
    readonly crew: Crew,
  ) {
    this.call = callerFor(id);
    this.source = new Source(this.call);
    this.readings = new Readings(this.call);
    this.view = new View(links);
    this.rings = new RingAccess(id, this.call);
    this.decoding = new Decoding(this.rings, this.call, this.readings, this.crew);
    this.loader = new Loader(this.rings, this.source, this.readings, this.decoding, new Vouching(this.call));
    this.frames = new Frames(this.loader, this.source, this.readings);
    this.playback = new Playback(this.call, this.source, this.readings, this.frames);
    this.stretch = new Stretch(this.source, this.crew);
    this.inspected = new Inspected(this.source, this.readings, this.frames, this.stretch);
    this.probed = new Probed(this.inspected, this.view);
    this.banding = new Banding(this);
    this.findings = new Findings(this, this.banding);
    this.barErrors = new BarErrors(this);
    this.recording = new Recording(this.call, this.source);
    this.doctor = new Doctor(this.call, this.source);
    this.measuring = new Measuring(this);
    this.usb = new UsbSheet(this.source);
    this.pipeline = new Pipeline(this.call, this.source);
    this.source.onOpened = (opened) => this.restart(opened);
    this.stopEffects = $effect.root(() => this.follow());
    this.crew.painter.start();
  }

  hear(event: WorkspaceEvent): void {
    const { source } = this;
    switch (event.type) {
      case 'frame':
        if (!this.playback.isPaused || !source.opened) this.frames.offer(event.notice);
        return;
      case 'opened':
        source.adopt(event.opened);
        return notices.say({ text: `${event.opened.info.name} is back, as ${event.opened.paths[0]}.` });
      case 'info':
        if (source.opened) source.info = event.info;
        return;
      case 'status':
        if (source.isLive) source.status = event.status;
        return;
      case 'ended':
        return source.ended(event.problem);
      case 'recording':
        this.recording.status = event.status;
        return;
      case 'recorded':
        return this.recording.finished(event);
      case 'controls':
        source.controlsVersion++;
        return;
      case 'remark':
        return notices.say({ text: event.text });
      case 'doctor':
        return this.doctor.advance(event.progress);
      case 'sweep':
        return this.measuring.sweep.advance(event.progress);
      case 'exporting':
        this.exported = event.frames;
        return;
    }
  }

  /** Frees the page's side. The main process's is freed by `removeWorkspace`. */
  dispose(): void {
    this.stopEffects();
    this.source.forget();
    this.readings.compare([], true);
    this.loader.dispose();
    this.crew.end();
    this.decoding.close();
    this.rings.close();
  }

  private restart(opened: Opened | undefined): void {
    this.readings.restart(opened?.changes ?? {});
    this.view.restart();
    this.frames.clear();
    this.measuring.forget();
    this.findings.lostReferences.clear();
    this.playback.restart(opened?.frames);
    void this.findings.surveyStored();
  }

  /** What happens by itself, whether or not the workspace is on the screen. */
  private follow(): void {
    const { source, readings, playback, frames } = this;
    const reading = $derived(source.info && readings.of(source.info.claim));
    const slicing = $derived(reading && source.info?.isHeaderless ? layoutKey(reading) : '');
    const fitting = $derived(source.info?.isFitted ? fittingKey(readings.changes) : '');
    const decoding = $derived(reading && codecNameOf(reading) ? decodingKey(reading) : '');
    const watching: Watching = $derived.by(() => {
      if (playback.isPaused && source.isLive) return 'nothing';
      return this.isVisible && !this.pipeline.isShown ? 'frames' : 'status';
    });

    $effect(() => this.stretch.follow(frames.steady, this.inspected.main, playback.isPaused));
    $effect(() => {
      if (ui.hasStarted) this.findings.examine();
    });
    $effect(() => {
      if (ui.hasStarted) this.banding.follow();
    });
    $effect(() => this.barErrors.follow());
    $effect(() => {
      this.measuring.isWatched = ui.isMeasuring && this.isVisible && !this.pipeline.isShown;
    });
    $effect(() => {
      if (!ui.isMeasuring) this.measuring.sweep.stop();
    });
    $effect(() => this.measuring.follow());
    $effect(() => this.measuring.takeShown());
    $effect(() => this.pipeline.followIntent());
    $effect(() => this.pipeline.followProblem());
    $effect(() => this.pipeline.followMode());
    $effect(() => this.findings.lostReferences.follow());
    $effect(() => this.findings.askGuesser());
    $effect(() => {
      if (slicing || fitting) untrack(() => void playback.seek(playback.position));
    });
    $effect(() => {
      if (decoding) untrack(() => void frames.redecode());
    });
    $effect(() => {
      this.call('setWatching', watching).catch(() => undefined);
    });
    $effect(() => {
      if (!this.isVisible && source.isStored) untrack(() => playback.setPaused(true));
    });
  }
}
