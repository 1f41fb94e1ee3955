import { untrack } from 'svelte';
import { isGraphNode, type AskedMode, type MediaPlace } from '../../core/bridge/pipeline-commands';
import { fileNameOf } from '../../core/common/paths';
import { pipelineFindings } from '../../core/diagnosis/pipeline/checks';
import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
import { boardOf } from '../../core/model/board-address';
import { problemOf, type Problem } from '../../core/model/failure';
import type { Configured } from '../../core/pipeline/configure';
import { emphasisOf } from '../../core/pipeline/drawing/emphasis';
import type { Entity, Graph, NodeFormat, Step } from '../../core/pipeline/graph';
import { captureNodes } from '../../core/pipeline/paths';
import { savedPipelines } from '../../core/pipeline/text/saved';
import type { WorkspaceCall } from '../bridge';
import { Viewport } from '../pipeline/viewport.svelte';
import type { Source } from './source.svelte';

/** A machine or a node to read, or the name of some text. */
type Origin = { readonly address: string } | { readonly textName: string };

export interface Selection {
  readonly entity: number;
  readonly pad?: number;
}

const isOfPipeline = ({ finding }: Problem): boolean =>
  finding?.cause === 'pipeline' || !!finding?.suspects?.includes('pipeline');

/** Of several media devices: the one that was asked about, or else the first with a sensor. */
function likeliest(subjects: readonly PipelineSubject[]): number {
  const asked = subjects.findIndex(({ focus }) => focus !== undefined);
  const withSensor = subjects.findIndex(({ graph }) => graph.entities.some(({ kind }) => kind === 'sensor'));
  return [asked, withSensor].find((place) => place >= 0) ?? 0;
}

/** Only a node that captures pictures can be the focus, and a lone one always is. */
function focused({ graph, focus }: PipelineSubject): PipelineSubject {
  const nodes = captureNodes(graph).map(({ id }) => id);
  return { graph, focus: nodes.find((id) => id === focus || nodes.length === 1) };
}

/** What the Pipeline view shows. It takes the stage while it has an origin. */
export class Pipeline {
  origin = $state.raw<Origin>();
  subjects = $state.raw<readonly PipelineSubject[]>([]);
  /** Which of them is drawn. */
  index = $state(0);
  selection = $state.raw<Selection>();
  /** Like "Reading", while a call is under way. */
  activity = $state<string>();
  /** Why the last reading or change failed. */
  problem = $state.raw<Problem>();
  /** The last Configure, and what has been changed since. */
  done = $state.raw<readonly Step[]>([]);
  readonly viewport = new Viewport();

  readonly isShown = $derived(this.origin !== undefined);
  /** Undefined for text. */
  readonly address = $derived(this.origin && 'address' in this.origin ? this.origin.address : undefined);
  readonly subject = $derived(this.subjects.at(this.index));
  readonly findings = $derived(this.subject ? pipelineFindings(this.subject) : []);
  readonly emphasis = $derived(this.subject && emphasisOf(this.subject, this.findings));
  /** Whether it is the pipeline of the camera that is open. */
  readonly isOfCamera = $derived.by(() => this.source.isCamera && this.source.opened?.paths[0] === this.address);
  /** Why the source gives no picture, if its pipeline may be to blame. */
  readonly stoppage = $derived.by(() => {
    const { problem } = this.source;
    return problem && isOfPipeline(problem) ? problem.finding : undefined;
  });
  /** The id of the entity whose node the address names. */
  private namedEntity = $state<number>();
  /** Counts the origins, so that a late answer about the last one is known. */
  private epoch = 0;

  constructor(
    private readonly call: WorkspaceCall,
    private readonly source: Source,
  ) {}

  /** Call from an effect. Whatever is opened next takes the stage. */
  followIntent(): void {
    const label = this.source.intent?.label;
    untrack(() => {
      this.begin(label && isGraphNode(label) ? { address: label } : undefined);
      if (this.origin) void this.read();
    });
  }

  /** Call from an effect. A source that gives no picture lands on the explanation. */
  followProblem(): void {
    const { problem } = this.source;
    untrack(() => {
      if (!problem || this.isShown) return;
      if (this.stoppage) void this.show();
      else if (!this.source.opened) void this.trySavedText();
    });
  }

  /** Call from an effect. The toolbar's mode is the node's format, and the modes are listed again after each change. */
  followMode(): void {
    void this.source.modes;
    untrack(() => {
      if (this.isOfCamera && !this.activity) void this.read();
    });
  }

  /** That of the camera, or with none all of this machine's. */
  async show(): Promise<void> {
    const { info, opened, intent } = this.source;
    const named = opened?.paths[0] ?? intent?.label ?? '';
    this.begin({ address: info?.kind === 'device' || this.stoppage ? named : boardOf(named) });
    await this.read();
  }

  showText(text: string): void {
    const subjects = savedPipelines(text, 'The pasted text');
    this.begin({ textName: 'Pasted text' });
    this.take(subjects);
  }

  async close(): Promise<void> {
    const { opened, intent } = this.source;
    this.begin(undefined);
    if (intent && !opened) await this.source.close();
  }

  /** For when it has been changed from outside. */
  async refresh(): Promise<void> {
    if (this.address === undefined) return this.source.retry();
    await this.read();
    if (this.isOfCamera && this.source.hasEnded) await this.source.setMode({});
  }

  async read(): Promise<void> {
    const { address } = this;
    if (address === undefined) return;
    const subjects = await this.doing('Reading', () => this.call('pipelines', address));
    if (subjects) this.take(subjects);
  }

  isOpen({ id }: Entity): boolean {
    return this.isOfCamera && id === this.namedEntity;
  }

  /** What opens a node of a live pipeline. */
  addressOf({ node }: Entity): string | undefined {
    if (this.address === undefined || !node) return undefined;
    return boardOf(this.address) + node;
  }

  choose(index: number): void {
    this.index = index;
    this.selection = undefined;
    this.done = [];
  }

  setFocus(focus: number | undefined): void {
    this.replace({ focus });
  }

  /** Text leaves out the video nodes' formats, so the user may give one. */
  suppose(node: number, video: NodeFormat): void {
    const graph = this.subject?.graph;
    const entities = graph?.entities.map((entity) => (entity.id === node ? { ...entity, video } : entity));
    if (graph && entities) this.replace({ graph: { ...graph, entities } });
  }

  /** Gives the graph as it then is, or undefined if nothing was changed. */
  apply(steps: readonly Step[]): Promise<Graph | undefined> {
    return this.changing('Applying', async (place) => ({
      graph: await this.call('changePipeline', place, steps),
      steps: [...this.done, ...steps],
    }));
  }

  async configure(node: number, mode: AskedMode): Promise<void> {
    await this.changing('Configuring', (place) => this.call('configurePipeline', place, node, mode));
  }

  private begin(origin: Origin | undefined): void {
    this.epoch++;
    this.origin = origin;
    this.subjects = [];
    this.activity = undefined;
    this.problem = undefined;
    this.choose(0);
  }

  /** What the user chose outlasts a new reading. */
  private take(subjects: readonly PipelineSubject[]): void {
    const before = this.subject;
    this.namedEntity = subjects.at(0)?.focus;
    const same = before ? subjects.findIndex(({ graph }) => graph.path === before.graph.path) : -1;
    this.subjects = subjects.map((each, place) => focused(place === same ? { ...each, focus: before?.focus } : each));
    if (same >= 0) this.index = same;
    else this.choose(likeliest(subjects));
    // A sub-device that was opened shows its pads.
    const { namedEntity: entity, subject } = this;
    if (!before && entity !== undefined && entity !== subject?.focus) this.selection = { entity };
  }

  private replace(changes: Partial<PipelineSubject>): void {
    this.subjects = this.subjects.map((each) => (each === this.subject ? { ...each, ...changes } : each));
  }

  private async trySavedText(): Promise<void> {
    const { epoch } = this;
    const outcome = await this.call('savedPipelines').catch(problemOf);
    if (!outcome || epoch !== this.epoch || ('code' in outcome && outcome.code === 'cancelled')) return;
    this.begin({ textName: fileNameOf(this.source.intent?.label ?? '') });
    if ('code' in outcome) this.problem = outcome;
    else this.take(outcome);
  }

  private async doing<T>(activity: string, work: () => Promise<T>): Promise<T | undefined> {
    const { epoch } = this;
    this.activity = activity;
    this.problem = undefined;
    try {
      const result = await work();
      return epoch === this.epoch ? result : undefined;
    } catch (error) {
      if (epoch === this.epoch) this.problem = problemOf(error);
      return undefined;
    } finally {
      if (epoch === this.epoch) this.activity = undefined;
    }
  }

  /** The new graph is drawn at once, and not after the camera has listed its modes again. */
  private changing(activity: string, work: (place: MediaPlace) => Promise<Configured>): Promise<Graph | undefined> {
    const { epoch } = this;
    const place = { address: this.address ?? '', media: this.subject?.graph.path ?? '' };
    const change = async (): Promise<Graph> => {
      const { graph, steps } = await work(place);
      if (epoch !== this.epoch) return graph;
      this.replace({ graph });
      this.done = steps;
      return graph;
    };
    return this.doing(activity, () => (this.isOfCamera ? this.source.restarting(change) : change()));
  }
}
