import { Failure } from '../../core/model/failure';
import type { DeviceIdentity, NodeKind } from '../../core/model/source';
import { Turns } from '../../core/common/turns';
import { IoctlLog } from './ioctl-log';
import { addressOf, errnoOf, SystemError, type DeviceNode, type Kernel } from '../ffi/kernel';
import { macroOf, V4L2, type Answer, type Argument, type IoctlName } from './videodev';

/** How drivers say that they lack an ioctl, or that a list has ended. */
const UNSUPPORTED = ['ENOTTY', 'EINVAL', 'ENODATA', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP'];
/** A driver whose list never ends is cut off here. */
const LONGEST_LIST = 1024;

/** An open node, with its calls logged. */
export class Handle {
  node: DeviceNode;
  readonly log = new IoctlLog();
  private readonly turns = new Turns();

  constructor(
    readonly kernel: Kernel,
    readonly path: string,
  ) {
    this.node = kernel.open(path);
  }

  /** What the user would type for it. `path` is as its own machine spells it. */
  get address(): string {
    return addressOf(this.kernel, this.path);
  }

  /** Whatever the driver kept for the old handle is gone, its subscriptions to events too. */
  reopen(): void {
    this.node.close();
    this.node = this.kernel.open(this.path);
  }

  call<Name extends IoctlName>(name: Name, argument: Argument<Name>): Answer<Name> {
    const start = performance.now();
    try {
      return this.answered(name, argument, start, this.node.ioctl(name, argument));
    } catch (error) {
      throw this.failed(name, argument, start, error);
    }
  }

  /**
   * For calls that ask the hardware, which a USB camera may leave unanswered for 5 seconds. They wait their turn, so
   * that they take only one of the threads that polling and file writes also need.
   */
  later<Name extends IoctlName>(name: Name, argument: Argument<Name>): Promise<Answer<Name>> {
    return this.turns.take(async () => {
      if (!this.node.ioctlLater) return this.call(name, argument);
      const start = performance.now();
      try {
        return this.answered(name, argument, start, await this.node.ioctlLater(name, argument));
      } catch (error) {
        throw this.failed(name, argument, start, error);
      }
    });
  }

  /** Resolves when no call is waiting on another thread. */
  settled(): Promise<void> {
    return this.turns.take(() => Promise.resolve());
  }

  async optionalLater<Name extends IoctlName>(
    name: Name,
    argument: Argument<Name>,
    excused = UNSUPPORTED,
  ): Promise<Answer<Name> | undefined> {
    try {
      return await this.later(name, argument);
    } catch (error) {
      if (excused.includes(errnoOf(error) ?? '')) return undefined;
      throw error;
    }
  }

  optional<Name extends IoctlName>(
    name: Name,
    argument: Argument<Name>,
    excused = UNSUPPORTED,
  ): Answer<Name> | undefined {
    try {
      return this.call(name, argument);
    } catch (error) {
      if (excused.includes(errnoOf(error) ?? '')) return undefined;
      throw error;
    }
  }

  list<Name extends IoctlName>(name: Name, argument: Argument<Name> & object): Answer<Name>[] {
    const answers: Answer<Name>[] = [];
    while (answers.length < LONGEST_LIST) {
      const answer = this.optional(name, { ...argument, index: answers.length });
      if (answer === undefined) break;
      answers.push(answer);
    }
    return answers;
  }

  private answered<T>(name: IoctlName, argument: unknown, start: number, answer: T): T {
    this.log.add(macroOf(name), argument, answer, performance.now() - start);
    return answer;
  }

  private failed(name: IoctlName, argument: unknown, start: number, error: unknown): unknown {
    const milliseconds = performance.now() - start;
    this.log.add(macroOf(name), argument, errnoOf(error), milliseconds);
    if (error instanceof SystemError) error.seconds = milliseconds / 1000;
    return error;
  }
}

function kindOf(caps: number): NodeKind {
  const captures = caps & (V4L2.CAP_VIDEO_CAPTURE | V4L2.CAP_VIDEO_CAPTURE_MPLANE);
  if (caps & (V4L2.CAP_VIDEO_M2M | V4L2.CAP_VIDEO_M2M_MPLANE) && !captures) return 'codec';
  if (captures) return 'capture';
  if (caps & (V4L2.CAP_VIDEO_OUTPUT | V4L2.CAP_VIDEO_OUTPUT_MPLANE)) return 'output';
  return caps & (V4L2.CAP_META_CAPTURE | V4L2.CAP_META_OUTPUT) ? 'metadata' : 'other';
}

const NOT_CAMERAS: Partial<Record<NodeKind, readonly [what: string, remedy: string]>> = {
  metadata: ['carries metadata, not pictures', 'choose the camera\'s other node; "planescope devices" lists them'],
  output: [
    'is output-only',
    'if it is a loopback device, start a producer on it and refresh; else choose a capture node',
  ],
  codec: ['is a codec or converter, not a camera', 'choose a capture node; "planescope devices" lists them'],
  other: ['cannot capture video', 'choose a capture node; "planescope devices" lists them'],
};

/** A video node. */
export class Device extends Handle {
  readonly identity: DeviceIdentity;
  readonly caps: number;
  readonly kind: NodeKind;
  readonly bufferType: number;

  constructor(kernel: Kernel, path: string) {
    super(kernel, path);
    try {
      const { card, driver, bus_info, version, capabilities, device_caps } = this.call('QUERYCAP', {});
      this.caps = capabilities & V4L2.CAP_DEVICE_CAPS ? device_caps : capabilities;
      const multiplanar = !(this.caps & V4L2.CAP_VIDEO_CAPTURE);
      this.identity = {
        path: this.address,
        card,
        driver,
        bus: bus_info,
        kernel: [version >> 16, (version >> 8) & 255, version & 255].join('.'),
        multiplanar,
      };
      this.kind = kindOf(this.caps);
      this.bufferType = multiplanar ? V4L2.BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2.BUF_TYPE_VIDEO_CAPTURE;
    } catch (error) {
      this.node.close();
      throw error;
    }
  }

  /** Why it cannot be captured from, if so. */
  get unfitness(): Failure | undefined {
    const [what, remedy] = NOT_CAMERAS[this.kind] ?? [];
    return what && remedy ? new Failure('not-a-camera', `${this.address} ${what}`, remedy) : undefined;
  }
}
