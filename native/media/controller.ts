/** The media controller, behind which stand this machine's ioctls or a board's `media-ctl`. */
import type { Graph, LinkEnd, Step } from '../../core/pipeline/graph';
import type { SizeRange } from '../../core/pipeline/rig';

/** A call that the driver refuses throws a `SystemError`. Video nodes are asked through `Kernel.open`, and not here. */
export interface MediaController {
  /** Like `/dev/media0`, in the order of their numbers. */
  paths(): string[];
  /** Throws if there are media devices that `paths` must leave out for want of a program. */
  check?(): void;
  /** With each pad's formats and codes, and nothing of the video nodes' own formats. */
  read(path: string): Graph;
  /** The driver may grant something else, and change other pads: `read` shows what came of it. */
  apply(graph: Graph, step: Exclude<Step, { kind: 'video' }>): void;
  /** The sizes that a pad offers for a bus code. None if its driver does not say. */
  sizes(graph: Graph, end: LinkEnd, code: string): SizeRange[];
}
