/** One try at a pipeline: a sensor's mode is carried along one path to a video node, believing only what each driver grants. */
import { typedName } from '../formats/names';
import { sizeText } from '../model/source';
import { disagreementsOn, isSameSize, padDifferences } from './agreement';
import {
  endText,
  entityOf,
  isSameEnd,
  isSameLink,
  padAt,
  padFormatText,
  streamAt,
  type Graph,
  type Link,
  type LinkEnd,
  type PadFormat,
  type Step,
} from './graph';
import { formatFor } from './habits';
import { carrySteps, takesCode } from './mend';
import { inFlowOrder, linksInto, linksJoinedTo } from './paths';
import { enablingSteps, linkStep } from './relink';
import type { Rig } from './rig';
import { shortfallOn, shortfallText, streamsAlong } from './streams';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Whatever is absent follows from what the sensor sends. */
export interface Goal {
  readonly format?: string;
  readonly size?: Size;
  readonly fps?: number;
}

export interface Plan {
  readonly goal: Goal;
  readonly path: readonly Link[];
  readonly mode: Size & { readonly code: string };
  /** The bus codes of which the node can make the goal's format, the surest first. */
  readonly goalCodes: readonly string[];
  /** The place in the path of the link whose source is asked to change the size. */
  readonly scalesAt: number;
}

/** Why a plan does not work. The further along it came, the more it tells the user. */
export class DeadEnd extends Error {
  constructor(
    message: string,
    readonly progress: number,
  ) {
    super(message);
  }
}

export class Attempt {
  readonly steps: Step[] = [];
  private progress = 0;

  constructor(
    private readonly rig: Rig,
    private graph: Graph,
    private readonly plan: Plan,
  ) {}

  /** Gives the graph as it then is. */
  run(): Graph {
    const { path, mode } = this.plan;
    const node = path[path.length - 1].sink.entity;
    this.enableLinks();
    let sent: PadFormat | undefined;
    path.forEach((link, place) => {
      sent = this.send(link, place, place === 0 ? mode : undefined) ?? sent;
      if (link.sink.entity === node) this.setNode(link, sent);
      else if (sent) this.receive(link, sent);
      this.progress++;
    });
    this.settleBranches(node);
    this.progress++;
    const refusal = this.rig.tryStream(node);
    if (refusal) this.giveUp(this.whyRefused(node, refusal));
    return this.graph;
  }

  private whyRefused(node: number, refusal: string): string {
    for (const link of linksJoinedTo(this.graph, node)) {
      const shortfall = shortfallOn(this.graph, link);
      if (shortfall) return `${shortfallText(link, shortfall)}, and routes are not changed here`;
    }
    return `every link agreed, but the driver still refused to start (${refusal})`;
  }

  /** Of the streams through a pad on the path, the one that reaches the node. */
  private streamOf(end: LinkEnd): number {
    const { path } = this.plan;
    const place = path.findIndex(({ source, sink }) => isSameEnd(source, end) || isSameEnd(sink, end));
    const routed = streamsAlong(this.graph, path)?.[place];
    return streamAt(this.graph, end, routed)?.stream ?? 0;
  }

  private giveUp(why: string): never {
    throw new DeadEnd(why, this.progress);
  }

  private take(step: Step): string | undefined {
    const refusal = this.rig.apply(step);
    if (refusal) return refusal;
    this.steps.push(step);
    this.graph = this.rig.read();
    return undefined;
  }

  private enableLinks(): void {
    const { path } = this.plan;
    const own = path.flatMap((link) => this.graph.links.filter((other) => isSameLink(link, other)));
    for (const step of enablingSteps(this.graph, own)) {
      if (step.kind !== 'link' || !this.take(step)) continue;
      // A multiplexer takes one link in all, whichever pad it comes to, and some sources feed only one.
      const { source, sink } = step;
      const isRival = (link: Link): boolean =>
        link.enabled && !link.immutable && (link.sink.entity === sink.entity || link.source.entity === source.entity);
      const rivals = this.graph.links.filter((link) => isRival(link) && !path.some((used) => isSameLink(used, link)));
      for (const rival of rivals) this.take(linkStep(rival, false));
      const refusal = this.take(step);
      if (refusal) this.giveUp(`the link ${endText(source)} -> ${endText(sink)} could not be changed (${refusal})`);
    }
    // The script must also work after a reboot, when these may be off.
    for (const link of own.filter(({ enabled, immutable }) => enabled && !immutable))
      this.steps.push(linkStep(link, true));
  }

  /** The script says what was granted, so that it works with no adjusting. */
  private setFormat(end: LinkEnd, format: PadFormat, interval?: readonly [number, number]): PadFormat | undefined {
    const stream = this.streamOf(end);
    const refusal = this.take({ kind: 'format', end, stream, format, interval });
    const granted = streamAt(this.graph, end, stream)?.format;
    if (granted && !refusal) this.steps.splice(-1, 1, { kind: 'format', end, stream, format: granted, interval });
    return granted;
  }

  /** A pad that can convert is asked for a code that the rest of the path takes. */
  private codeToSend({ source, sink }: Link, present: string): string {
    const { goalCodes } = this.plan;
    const offered = padAt(this.graph, source)?.codes ?? [];
    const wanted = goalCodes.includes(present) ? [] : goalCodes.filter((code) => offered.includes(code));
    return [...wanted, present, ...offered].find((code) => takesCode(this.graph, sink, code)) ?? present;
  }

  private send(link: Link, place: number, mode?: Plan['mode']): PadFormat | undefined {
    const { goal, path, scalesAt } = this.plan;
    const present = streamAt(this.graph, link.source, this.streamOf(link.source))?.format;
    if (!present) return undefined;
    if (mode) {
      const interval = goal.fps ? ([1000, Math.round(1000 * goal.fps)] as const) : undefined;
      return this.setFormat(link.source, { ...present, ...mode }, interval);
    }
    const inlet = path[place - 1].sink;
    const received = streamAt(this.graph, inlet, this.streamOf(inlet))?.format ?? present;
    const { width, height } = place === scalesAt && goal.size ? goal.size : received;
    const wanted = { ...present, code: this.codeToSend(link, present.code), width, height };
    const granted = this.setFormat(link.source, wanted);
    return granted && !isSameSize(granted, wanted) ? this.resize(inlet, link.source, wanted) : granted;
  }

  /** Some scalers take their size from the sink's compose rectangle, and some sources from a crop of their own. */
  private resize(inlet: LinkEnd, outlet: LinkEnd, wanted: PadFormat): PadFormat | undefined {
    const rect = { x: 0, y: 0, width: wanted.width, height: wanted.height };
    const inletStream = streamAt(this.graph, inlet, this.streamOf(inlet));
    const outletStream = streamAt(this.graph, outlet, this.streamOf(outlet));
    if (inletStream?.compose)
      this.take({ kind: 'selection', end: inlet, stream: inletStream.stream, target: 'compose', rect });
    // A crop must not stand in for scaling, so it is only opened up to the whole picture.
    else if (outletStream?.crop && inletStream && isSameSize(inletStream.format, wanted))
      this.take({ kind: 'selection', end: outlet, stream: outletStream.stream, target: 'crop', rect });
    else return outletStream?.format;
    return this.setFormat(outlet, wanted);
  }

  private receive({ source, sink }: Link, sent: PadFormat): void {
    if (padAt(this.graph, sink)?.streams.length === 0) return;
    const granted = this.setFormat(sink, sent);
    if (granted && padDifferences(sent, granted).length > 0)
      this.giveUp(
        `${endText(source)} sent ${padFormatText(sent)}, of which ${endText(sink)} took only ${padFormatText(granted)}`,
      );
    const { stream = 0, crop } = streamAt(this.graph, sink, this.streamOf(sink)) ?? {};
    const rect = { x: 0, y: 0, width: sent.width, height: sent.height };
    if (crop && !isSameSize(crop, rect)) this.take({ kind: 'selection', end: sink, stream, target: 'crop', rect });
  }

  private setNode({ source, sink }: Link, sent: PadFormat | undefined): void {
    const { goal } = this.plan;
    const { video, suitedFormats } = entityOf(this.graph, sink.entity) ?? {};
    const format =
      goal.format ?? (sent ? formatFor(this.graph, sent.code, video?.format, suitedFormats) : video?.format);
    const size = goal.size ?? sent ?? video;
    const sending = sent ? `${endText(source)} could send only ${padFormatText(sent)}` : 'no pad has a format';
    if (!format || !size) this.giveUp(sending);
    const wanted = { format, width: size.width, height: size.height };
    const refusal = this.take({ kind: 'video', entity: sink.entity, format: wanted });
    if (refusal) this.giveUp(`the node refused its format (${refusal})`);
    const granted = entityOf(this.graph, sink.entity)?.video;
    const link = linksInto(this.graph, sink.entity).find((each) => isSameLink(each, { source, sink }));
    const differences = link ? disagreementsOn(this.graph, link).flatMap((found) => found.differences) : [];
    if (granted && (granted.format !== format || !isSameSize(granted, wanted)))
      this.giveUp(
        differences.length > 0 && granted.format === format
          ? sending
          : `the node grants only ${typedName(granted.format)} ${sizeText(granted)}`,
      );
    // A few nodes scale by themselves, and only a start shows it.
    const mayScale =
      !differences.includes('code') && differences.length > 0 && this.plan.scalesAt === this.plan.path.length;
    if (differences.length > 0 && !mayScale) this.giveUp(sending);
  }

  private disagrees(link: Link): boolean {
    const now = this.graph.links.find((other) => isSameLink(link, other));
    return now?.enabled === true && disagreementsOn(this.graph, now).length > 0;
  }

  /** The kernel checks every enabled link that is joined to the path. */
  private settleBranches(node: number): void {
    for (const { id } of inFlowOrder(this.graph)) {
      for (const link of linksInto(this.graph, id)) {
        const isBranch = !this.plan.path.some((used) => isSameLink(used, link));
        const lacksStreams = link.enabled && !link.immutable && shortfallOn(this.graph, link) !== undefined;
        if (!isBranch || !(lacksStreams || this.disagrees(link))) continue;
        if (!linksJoinedTo(this.graph, node).some((joined) => isSameLink(joined, link))) continue;
        if (lacksStreams) this.take(linkStep(link, false));
        if (!this.disagrees(link)) continue;
        const [{ stream, sent }] = disagreementsOn(this.graph, link);
        // What follows this link is settled in its own turn.
        const [first] = carrySteps(this.graph, link, stream, sent);
        if (first && takesCode(this.graph, link.sink, sent.code)) this.take(first);
        if (this.disagrees(link) && !link.immutable) this.take(linkStep(link, false));
        const isToNode = entityOf(this.graph, id)?.kind === 'video';
        if (this.disagrees(link) && !isToNode)
          this.giveUp(
            `${endText(link.sink)} does not take ${padFormatText(sent)}, and its link from ${endText(link.source)} cannot be disabled`,
          );
      }
    }
  }
}
