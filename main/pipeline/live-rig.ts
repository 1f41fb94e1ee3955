/** A real media device, here or on a board. */
import { codeNumber } from '../../core/pipeline/codes';
import { entityOf, streamAt, type Entity, type Graph, type LinkEnd, type Step } from '../../core/pipeline/graph';
import { linksInto } from '../../core/pipeline/paths';
import type { Rig, SizeRange } from '../../core/pipeline/rig';
import { errnoOf, SystemError, type Kernel } from '../../native/ffi/kernel';
import type { MediaController } from '../../native/media/controller';
import { Device } from '../../native/v4l2/device';
import { currentMode, requestMode } from '../../native/v4l2/negotiate';
import { startStream } from '../../native/v4l2/stream';
import { V4L2 } from '../../native/v4l2/videodev';

/** How drivers say that a pipeline or a setting will not do. Anything else would be no better with another. */
const REFUSALS = ['EINVAL', 'EPIPE', 'ENOLINK', 'ERANGE', 'ENOTTY', 'EPERM', 'EMLINK', 'EALREADY'];

function refusalOf(work: () => void, refusals = REFUSALS): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof SystemError && refusals.includes(error.errno)) return error.message;
    throw error;
  }
}

export class LiveRig implements Rig {
  private graph: Graph;
  private readonly formats = new Map<string, string[]>();

  constructor(
    private readonly kernel: Kernel,
    private readonly media: MediaController,
    topology: Graph,
  ) {
    this.graph = topology;
  }

  /** What was last read, with the formats of its video nodes. */
  described(): Graph {
    const entities = this.graph.entities.map((entity) => (entity.kind === 'video' ? this.withVideo(entity) : entity));
    return { ...this.graph, entities };
  }

  read(): Graph {
    this.graph = this.media.read(this.graph.path ?? '');
    return this.described();
  }

  apply(step: Step): string | undefined {
    if (step.kind === 'video')
      return refusalOf(() => this.withNode(step.entity, (device) => requestMode(device, step.format)));
    // A link is also busy while a rival of its own is enabled.
    return refusalOf(
      () => this.media.apply(this.graph, step),
      step.kind === 'link' ? [...REFUSALS, 'EBUSY'] : REFUSALS,
    );
  }

  sizes(end: LinkEnd, code: string): SizeRange[] {
    return this.media.sizes(this.graph, end, code);
  }

  formatsFor(node: number, code: string): string[] {
    return this.withNode(node, (device) => this.formatsOf(device, code));
  }

  tryStream(node: number): string | undefined {
    const start = (device: Device): void =>
      startStream(device, { sizeimage: currentMode(device).sizeimage, buffers: 2 }).stop();
    return refusalOf(() => this.withNode(node, start));
  }

  private withNode<T>(id: number, work: (device: Device) => T): T {
    const device = new Device(this.kernel, entityOf(this.graph, id)?.node ?? '');
    try {
      return work(device);
    } finally {
      device.node.close();
    }
  }

  /** Only a driver that sets this capability looks at the code. */
  private formatsOf(device: Device, code: string): string[] {
    const mbus_code = codeNumber(code);
    if (!(device.caps & V4L2.CAP_IO_MC) || mbus_code === 0) return [];
    const key = `${device.path} ${code}`;
    const known = this.formats.get(key);
    if (known) return known;
    const listed = device
      .list('ENUM_FMT', { type: device.bufferType, mbus_code })
      .map(({ pixelformat }) => pixelformat);
    this.formats.set(key, listed);
    return listed;
  }

  private withVideo(entity: Entity): Entity {
    const feeding = linksInto(this.graph, entity.id).find(({ enabled }) => enabled);
    const code = feeding && streamAt(this.graph, feeding.source)?.format.code;
    try {
      return this.withNode(entity.id, (device): Entity => {
        if (device.kind === 'metadata') return { ...entity, carries: 'metadata' };
        if (device.kind !== 'capture') return entity;
        const { format, width, height } = currentMode(device).reported;
        const suited = code ? this.formatsOf(device, code) : [];
        // A node that can carry either is told by what feeds it.
        const carries = device.caps & V4L2.CAP_META_CAPTURE ? undefined : 'pictures';
        return {
          ...entity,
          carries,
          video: { format, width, height },
          ...(suited.length > 0 && { suitedFormats: suited }),
        };
      });
    } catch (error) {
      const errno = errnoOf(error);
      if (!errno) throw error;
      return errno === 'EACCES' || errno === 'ENOENT' ? { ...entity, problem: errno } : entity;
    }
  }
}
