import { fileNameOf } from '../../core/common/paths';
import type { Opened, OpenIntent, StreamStatus } from '../../core/bridge/bridge';
import { problemOf, type Problem } from '../../core/model/failure';
import type { ModeRequest, Modes, SourceInfo } from '../../core/model/source';
import type { WorkspaceCall } from '../bridge';
import { devices } from '../window/devices.svelte';
import { notices } from '../window/notices.svelte';
import { ui } from '../window/ui.svelte';

/** What a workspace has open. */
export class Source {
  opened = $state.raw<Opened>();
  info = $state.raw<SourceInfo>();
  /** What is being opened, or could not be. */
  intent = $state.raw<OpenIntent & { label: string }>();
  isOpening = $state(false);
  /** Why it did not open, or why its stream stopped. */
  problem = $state.raw<Problem>();
  hasEnded = $state(false);
  status = $state.raw<StreamStatus>();
  modes = $state.raw<Modes>();
  /** Counts the changes of controls. */
  controlsVersion = $state(0);
  onOpened?: (opened?: Opened) => void;
  /** True if another workspace has this device open, and has been brought forward in place of opening it again. */
  goesElsewhere?: (path: string) => boolean;

  readonly isCamera = $derived(this.info?.kind === 'device' || this.info?.kind === 'virtual');
  readonly isLive = $derived(!!this.opened && this.opened.frames === undefined);
  readonly isStored = $derived(this.opened?.frames !== undefined);
  readonly name = $derived(this.info?.name ?? fileNameOf(this.intent?.label ?? 'No source'));

  constructor(private readonly call: WorkspaceCall) {}

  async open(intent: OpenIntent, label = intent.paths[0]): Promise<void> {
    if (this.goesElsewhere?.(intent.paths[0])) return;
    const mine = { ...intent, label };
    this.adopt(undefined);
    this.intent = mine;
    this.isOpening = true;
    const outcome = await this.call('open', intent).catch(problemOf);
    if (this.intent !== mine) return;
    this.isOpening = false;
    // A stream that is refused at once can say so before the answer comes.
    const { hasEnded, problem } = this;
    if ('epoch' in outcome) this.adopt(outcome);
    else this.problem = outcome;
    if (this.opened && hasEnded) this.ended(problem);
    void ui.complete.then(() => notices.attempt(() => devices.refresh(this.call)));
  }

  /** The page's side of closing it. */
  forget(): void {
    this.intent = undefined;
    this.isOpening = false;
    this.adopt(undefined);
  }

  async close(): Promise<void> {
    this.forget();
    await this.call('close');
  }

  adopt(opened: Opened | undefined): void {
    this.opened = opened;
    this.info = opened?.info;
    this.modes = undefined;
    this.expectFrames();
    this.onOpened?.(opened);
    void notices.attempt(() => this.loadModes());
  }

  /** For when the stream is about to start again. */
  expectFrames(): void {
    this.problem = undefined;
    this.hasEnded = false;
    this.status = undefined;
  }

  ended(problem: Problem | undefined): void {
    this.hasEnded = true;
    this.problem = problem;
  }

  setMode(request: ModeRequest): Promise<void> {
    return notices.attempt(() => this.restarting(() => this.call('setMode', request)));
  }

  /** For work that stops the stream and starts it again, perhaps with other modes on offer. */
  async restarting<T>(work: () => Promise<T>): Promise<T> {
    this.expectFrames();
    try {
      return await work();
    } finally {
      await notices.attempt(() => this.loadModes());
    }
  }

  async setControls(values: Readonly<Record<string, string>>): Promise<void> {
    try {
      const remarks = await this.call('setControls', { ...values });
      for (const text of remarks) notices.say({ text });
    } finally {
      this.controlsVersion++;
    }
  }

  async retry(): Promise<void> {
    await devices.refresh(this.call);
    if (!this.problem) return;
    const isStillOpen = this.isCamera && this.problem.code !== 'unplugged' && this.problem.code !== 'internal';
    if (isStillOpen) await this.setMode({});
    else if (this.intent) await this.open({ ...this.intent }, this.intent.label);
  }

  private async loadModes(): Promise<void> {
    const { opened } = this;
    // Listing them takes the capture thread from the first frame.
    await ui.complete;
    if (opened !== this.opened) return;
    const modes = this.isCamera ? await this.call('modes') : undefined;
    if (opened === this.opened) this.modes = modes;
  }
}
