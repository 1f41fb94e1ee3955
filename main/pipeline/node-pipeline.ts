/** The media pipeline behind an open video node. */
import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
import { Failure } from '../../core/model/failure';
import type { ModeRequest, Modes } from '../../core/model/source';
import { suitability } from '../../core/pipeline/codes';
import { scriptOf } from '../../core/pipeline/commands';
import { entityOf, streamAt } from '../../core/pipeline/graph';
import { activePath, cameraPartsOf } from '../../core/pipeline/paths';
import { errnoOf } from '../../native/ffi/kernel';
import type { ControlPart } from '../../native/v4l2/controls/board';
import { Handle, type Device } from '../../native/v4l2/device';
import { mediaDeviceOf, type MediaDevice } from './media-device';

export class NodePipeline {
  /** What the last configuring did, for a shell on the board. */
  script?: string;
  private readonly opened = new Map<string, Handle>();

  private constructor(
    private readonly device: Device,
    readonly media: MediaDevice,
    readonly node: number,
  ) {}

  /** Undefined where the node has no sub-devices to set. A webcam has a graph too, but its driver sees to it. */
  static of(device: Device): NodePipeline | undefined {
    if (device.identity.driver === 'uvcvideo') return undefined;
    const media = mediaDeviceOf(device.kernel, device.path);
    const hasSubdevices = media?.topology.entities.some(({ kind }) => kind === 'subdev' || kind === 'sensor');
    return hasSubdevices && media?.focus !== undefined ? new NodePipeline(device, media, media.focus) : undefined;
  }

  /** As it is now. */
  subject(): PipelineSubject {
    return { graph: this.media.read(), focus: this.node };
  }

  configure(request: ModeRequest): void {
    this.script = undefined;
    const { graph, steps } = this.media.configure(this.node, request);
    this.script = scriptOf(graph, steps);
  }

  /** Gives a function that puts the present links and formats back. */
  remember(): () => void {
    const before = this.media.read();
    return () => {
      const stuck = this.media.restore(before);
      if (stuck.length > 0)
        throw new Failure('device-error', `"${stuck.join('", "')}" would not go back`, 'set it with "media-ctl -V"');
    };
  }

  /** Marks the formats that the node cannot make of what it is fed. */
  marked(modes: Modes): Modes {
    const graph = this.media.read();
    const link = activePath(graph, this.node)?.at(-1);
    const sent = link && streamAt(graph, link.source)?.format;
    if (!sent) return modes;
    const { code, width, height } = sent;
    const suited = entityOf(graph, this.node)?.suitedFormats;
    const formats = modes.formats.map((format) =>
      suitability(code, format.fourcc, suited) === 'no' ? { ...format, isUnsuited: true } : format,
    );
    return { ...modes, formats, fedBy: { entity: link.source.name, code, width, height } };
  }

  /** The sensor, lens and flash, as far as they may be opened. They stay open, since a lens that is closed parks. */
  controlParts(): ControlPart[] {
    return cameraPartsOf(this.media.read(), this.node).flatMap(({ name, node }) => {
      const handle = node === undefined ? undefined : this.open(node);
      return handle ? [{ name, handle }] : [];
    });
  }

  close(): void {
    for (const handle of this.opened.values()) handle.node.close();
    this.opened.clear();
  }

  private open(path: string): Handle | undefined {
    try {
      const handle = this.opened.get(path) ?? new Handle(this.device.kernel, path);
      this.opened.set(path, handle);
      return handle;
    } catch (error) {
      if (errnoOf(error)) return undefined;
      throw error;
    }
  }
}
