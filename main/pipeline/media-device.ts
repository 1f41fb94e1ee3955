/** Finds a node's media device, and reads or changes it. The command line and the window both come here. */
import { pipelineFindings } from '../../core/diagnosis/pipeline/checks';
import { Failure, failureFrom } from '../../core/model/failure';
import { graphNodeKind } from '../../core/model/nodes';
import type { ModeRequest } from '../../core/model/source';
import { commandOf } from '../../core/pipeline/commands';
import { configure, type Configured } from '../../core/pipeline/configure';
import type { Graph, Step } from '../../core/pipeline/graph';
import { pathsTo } from '../../core/pipeline/paths';
import { restore } from '../../core/pipeline/restore';
import { errnoOf, type Kernel } from '../../native/ffi/kernel';
import type { MediaController } from '../../native/media/controller';
import { explain } from '../../native/v4l2/device-errors';
import { LiveRig } from './live-rig';

export class MediaDevice {
  private readonly rig: LiveRig;

  /** `focus` is the id of the entity whose node was named, if one was. */
  constructor(
    private readonly kernel: Kernel,
    media: MediaController,
    readonly topology: Graph,
    readonly focus?: number,
  ) {
    this.rig = new LiveRig(kernel, media, topology);
  }

  /** As it was when it was found or last read, with the formats of its video nodes. */
  described(): Graph {
    return this.explaining(() => this.rig.described());
  }

  read(): Graph {
    return this.explaining(() => this.rig.read());
  }

  /** All of the steps, or none. A driver may grant something else than a step asks, which the graph then shows. */
  apply(steps: readonly Step[]): Graph {
    return this.explaining(() => {
      const before = this.rig.read();
      try {
        for (const step of steps) this.applyOne(before, step);
      } catch (error) {
        restore(this.rig, before);
        throw error;
      }
      return this.rig.read();
    });
  }

  /** Gives the names of the entities that would not go back. */
  restore(before: Graph): string[] {
    return this.explaining(() => restore(this.rig, before));
  }

  configure(node: number, { format, width, height, fps }: ModeRequest): Configured {
    const graph = this.read();
    if (pathsTo(graph, node).length === 0) {
      const found = pipelineFindings({ graph, focus: node }).find(({ code }) => code === 'no-path');
      throw found ? failureFrom('device-error', found) : notForPictures(graph, node);
    }
    const size = width && height ? { width, height } : undefined;
    return this.explaining(() => configure(this.rig, node, { format, size, fps }));
  }

  private applyOne(graph: Graph, step: Step): void {
    const refusal = this.rig.apply(step);
    if (!refusal) return;
    const remedy = refusal.endsWith('EBUSY')
      ? 'stop any stream through it, or first disable the link that it competes with'
      : 'try another value';
    throw new Failure(
      'device-error',
      `The driver refused ${commandOf(graph, step)} (${refusal}), so nothing was changed`,
      remedy,
    );
  }

  private explaining<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { entities, path = '' } = this.topology;
      const node = entities.find(({ id }) => id === this.focus)?.node;
      if (errnoOf(error) !== 'EBUSY') throw explain(error, { kernel: this.kernel, path: node ?? path });
      const holders = new Set(
        entities.flatMap((entity) => (entity.kind === 'video' && entity.node ? this.kernel.holders(entity.node) : [])),
      );
      const cause = `The pipeline of ${path} is streaming for ${[...holders].join(', ') || 'another program'}, so it cannot be changed`;
      throw new Failure('busy', cause, 'stop that stream and try again');
    }
  }
}

function notForPictures({ entities }: Graph, id: number): Failure {
  const { name, node = name } = entities.find((entity) => entity.id === id) ?? {};
  return new Failure(
    'not-a-camera',
    `${node} is not a video node that captures pictures`,
    'name one; "planescope devices" lists them',
  );
}

function opened(kernel: Kernel, media: MediaController, path: string): MediaDevice {
  try {
    return new MediaDevice(kernel, media, media.read(path));
  } catch (error) {
    throw explain(error, { kernel, path });
  }
}

/** Fails if one may not be opened. */
export function allMediaDevices(kernel: Kernel): MediaDevice[] {
  const { media } = kernel;
  media?.check?.();
  return media ? media.paths().map((path) => opened(kernel, media, path)) : [];
}

/** Every one that can be opened. */
export function mediaDevicesOf(kernel: Kernel): MediaDevice[] {
  const { media } = kernel;
  return (media?.paths() ?? []).flatMap((path) => {
    try {
      return media ? [new MediaDevice(kernel, media, media.read(path))] : [];
    } catch (error) {
      if (!errnoOf(error)) throw error;
      return [];
    }
  });
}

/** For a media node, or a video or sub-device node of one. */
export function mediaDeviceOf(kernel: Kernel, named: string): MediaDevice | undefined {
  const { media } = kernel;
  if (!media) return undefined;
  const path = kernel.resolve?.(named) ?? named;
  if (graphNodeKind(path) === 'media') return opened(kernel, media, path);
  for (const { topology } of mediaDevicesOf(kernel)) {
    const entity = topology.entities.find(({ node }) => node === path);
    if (entity) return new MediaDevice(kernel, media, topology, entity.id);
  }
  return undefined;
}
