import { untrack } from 'svelte';
import { skewBetween, type Skew } from '../../core/analysis/skew';
import { isWholeSource } from '../../core/bridge/bridge';
import { callWindow } from '../bridge';
import { Crew } from '../workers/crew';
import { Aim, Links, Pointing } from '../workspace/links.svelte';
import { Workspace } from '../workspace/workspace.svelte';

/** The window's workspaces, and how they are arranged. There is always one, once it has started. */
class Desk {
  all = $state.raw<readonly Workspace[]>([]);
  isSideBySide = $state(true);
  readonly links = new Links();
  private chosen = $state.raw<Workspace>();

  // These three are not `$derived`, which would remember a closed workspace for as long as nobody asks again.

  /** The one that the toolbar, the panels and the keys belong to. */
  get active(): Workspace {
    return this.chosen ?? this.all[0];
  }

  get visible(): readonly Workspace[] {
    return this.isSideBySide ? this.all : [this.active];
  }

  /** The camera that the others' times are measured from. */
  get reference(): Workspace | undefined {
    return this.all.find(({ source }) => source.status?.timestamps.length && !source.hasEnded);
  }

  /** For one that the main process already has. */
  attach(id: number, crew = new Crew()): Workspace {
    const workspace = new Workspace(id, this.links, crew);
    workspace.source.goesElsewhere = (path) => this.goToHolder(path, workspace);
    this.all = [...this.all, workspace];
    return workspace;
  }

  async add(): Promise<Workspace> {
    const workspace = this.attach(await callWindow('addWorkspace'));
    this.activate(workspace);
    return workspace;
  }

  /** Each path gets a workspace of its own, the first an empty one if that is active. */
  async openEach(paths: readonly string[]): Promise<void> {
    for (const path of paths) {
      const { source } = this.active;
      const workspace = source.opened || source.isOpening || source.problem ? await this.add() : this.active;
      void workspace.source.open({ paths: [path] });
    }
  }

  /** Several recordings go side by side. Any other files are one source: a sequence, or the planes of a frame. */
  async openChosen(paths: readonly string[], workspace = this.active): Promise<void> {
    const areSeveral = paths.length > 1 && paths.some(isWholeSource);
    const opening = workspace.source.open({ paths: areSeveral ? paths.slice(0, 1) : [...paths] });
    if (areSeveral) await this.openEach(paths.slice(1));
    await opening;
  }

  async remove(workspace: Workspace): Promise<void> {
    if (this.all.length === 1) await this.add();
    const place = this.all.indexOf(workspace);
    if (place < 0) return;
    const wasActive = workspace === this.active;
    this.all = this.all.filter((other) => other !== workspace);
    if (wasActive) this.chosen = this.all.at(place) ?? this.all.at(-1);
    if (this.all.length === 1) this.unlinkAll();
    workspace.dispose();
    await callWindow('removeWorkspace', workspace.id);
  }

  activate(workspace: Workspace): void {
    if (this.all.includes(workspace)) this.chosen = workspace;
  }

  activateNext(): void {
    const place = this.all.indexOf(this.active);
    this.activate(this.all[(place + 1) % this.all.length]);
  }

  /** A link starts from the active workspace's state. When it ends, each keeps what it was showing. */
  linkZoom(isOn: boolean): void {
    const { focus } = this.active.view;
    this.links.aim = isOn ? new Aim() : undefined;
    for (const { view } of this.all) view.focus = focus;
  }

  linkProbe(isOn: boolean): void {
    const { pinned, region } = this.active.view;
    this.links.pointing = isOn ? new Pointing() : undefined;
    for (const { view } of this.all) {
      view.pinned = pinned;
      view.region = region;
    }
  }

  skewOf(workspace: Workspace): Skew | undefined {
    const { source } = workspace;
    const reference = this.reference?.source.status;
    if (!reference || !source.status || source.hasEnded || workspace === this.reference) return undefined;
    return skewBetween(reference.timestamps, source.status.timestamps);
  }

  /** Call from a component, as it starts. */
  follow(): void {
    $effect(() => {
      for (const workspace of this.all) workspace.isVisible = this.visible.includes(workspace);
    });
    $effect(() => {
      if (this.links.timeline) this.leadTimelines();
    });
  }

  /** Files follow the active one frame by frame, and cameras pause and play with it. */
  private leadTimelines(): void {
    const { active } = this;
    const { isPaused, position } = active.playback;
    const followers = this.all.filter((other) => other !== active);
    for (const { source, playback } of followers) {
      if (source.isLive && active.source.isLive) untrack(() => playback.setPaused(isPaused));
      if (!source.isStored || !active.source.isStored) continue;
      untrack(() => {
        playback.setPaused(true);
        void playback.seek(position);
      });
    }
  }

  private unlinkAll(): void {
    this.linkZoom(false);
    this.linkProbe(false);
    this.links.timeline = false;
  }

  /** A device can stream to only one of them. */
  private goToHolder(path: string, asker: Workspace): boolean {
    const holds = ({ source }: Workspace): boolean =>
      source.info?.kind === 'device' && !source.hasEnded && source.opened?.paths[0] === path;
    const holder = this.all.find((other) => other !== asker && holds(other));
    if (holder) this.activate(holder);
    return holder !== undefined;
  }
}

export const desk = new Desk();
