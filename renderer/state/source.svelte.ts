import type { Opened, OpenIntent, StreamStatus } from '../../core/bridge/bridge';
import { problemOf, type Problem } from '../../core/model/failure';
import type { NodeEntry } from '../../core/model/nodes';
import type { ModeRequest, Modes, SourceInfo } from '../../core/model/source';
import { call } from '../bridge';
import { notices } from './notices.svelte';

/** What is open, and what could be. */
class Source {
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
  devices = $state.raw<NodeEntry[]>([]);
  recent = $state.raw<string[]>([]);
  /** Counts the changes of controls. */
  controlsVersion = $state(0);
  onOpened = (_opened?: Opened): void => undefined;

  readonly isCamera = $derived(this.info?.kind === 'device' || this.info?.kind === 'virtual');
  readonly isLive = $derived(!!this.opened && this.opened.frames === undefined);

  async refresh(): Promise<void> {
    [this.devices, this.recent] = await Promise.all([call('devices'), call('recentFiles')]);
  }

  async open(intent: OpenIntent, label = intent.paths[0]): Promise<void> {
    this.adopt(undefined);
    const mine = (this.intent = { ...intent, label });
    this.isOpening = true;
    const outcome = await call('open', intent).catch(problemOf);
    if (this.intent !== mine) return;
    this.isOpening = false;
    if ('epoch' in outcome) this.adopt(outcome);
    else this.problem = outcome;
    void notices.attempt(() => this.refresh());
  }

  async close(): Promise<void> {
    [this.intent, this.isOpening] = [undefined, false];
    this.adopt(undefined);
    await call('close');
  }

  adopt(opened: Opened | undefined): void {
    [this.opened, this.info, this.problem, this.hasEnded, this.status, this.modes] = [
      opened,
      opened?.info,
      undefined,
      false,
      undefined,
      undefined,
    ];
    this.onOpened(opened);
    void notices.attempt(() => this.loadModes());
  }

  /** For when the stream is about to start again. */
  expectFrames(): void {
    this.problem = undefined;
    this.hasEnded = false;
    this.status = undefined;
  }

  async setMode(request: ModeRequest): Promise<void> {
    this.expectFrames();
    await notices.attempt(() => call('setMode', request));
    await notices.attempt(() => this.loadModes());
  }

  async setControls(values: Readonly<Record<string, string>>): Promise<void> {
    try {
      for (const text of await call('setControls', { ...values })) notices.say({ text });
    } finally {
      this.controlsVersion++;
    }
  }

  async retry(): Promise<void> {
    await this.refresh();
    if (!this.problem) return;
    if (this.isCamera && this.problem.code !== 'unplugged' && this.problem.code !== 'internal') await this.setMode({});
    else if (this.intent) await this.open({ ...this.intent }, this.intent.label);
  }

  private async loadModes(): Promise<void> {
    const { opened } = this;
    const modes = this.isCamera ? await call('modes') : undefined;
    if (opened === this.opened) this.modes = modes;
  }
}

export const source = new Source();
