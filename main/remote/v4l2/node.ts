/** A board's video or sub-device node. Each call opens it anew, as `v4l2-ctl` does. */
import { SystemError, type DeviceNode } from '../../../native/ffi/kernel';
import type { Stream, StreamOptions } from '../../../native/ffi/frame-stream';
import { macroOf, V4L2, type Answer, type Argument, type IoctlName } from '../../../native/v4l2/videodev';
import { BoardStream } from '../stream/board-stream';
import type { ListedControl } from './control-list';
import { controlWithId, menuItem, queryControl, settingOption, valueOf } from './controls';
import { ioctlsOf, type Ioctls } from './ioctls';
import { padIoctlsOf } from './pads';
import type { Tool } from './tool';

type ControlIoctls = {
  readonly [Name in IoctlName]?: (
    controls: readonly ListedControl[],
    argument: Argument<Name>,
  ) => Answer<Name> | Promise<Answer<Name>>;
};

const controlIoctlsOf = (tool: Tool): ControlIoctls => ({
  QUERY_EXT_CTRL: (controls, { id }) => queryControl(controls, id),
  QUERYMENU: (controls, { id, index }) => menuItem(controls, id, index),
  // No event ever comes, but the answer tells whether the control exists.
  SUBSCRIBE_EVENT(controls, { id }) {
    const { query } = controlWithId(controls, id, 'VIDIOC_SUBSCRIBE_EVENT');
    return { type: V4L2.EVENT_CTRL, id: query.id, flags: 0 };
  },
  async G_EXT_CTRLS(controls, argument) {
    const control = controlWithId(controls, argument.controls?.[0].id, 'VIDIOC_G_EXT_CTRLS');
    const rows = control.query.nr_of_dims > 0 ? await tool.asking(`--get-ctrl=${control.name}`).later() : '';
    return { which: 0, count: 1, controls: [valueOf(control, rows)] };
  },
  G_CTRL: (controls, { id }) => valueOf(controlWithId(controls, id, 'VIDIOC_G_CTRL')),
  async S_EXT_CTRLS(controls, argument) {
    const [setting] = argument.controls ?? [];
    await tool.setControl(settingOption(controlWithId(controls, setting.id, 'VIDIOC_S_EXT_CTRLS'), setting));
    return { which: 0, count: 1, controls: [] };
  },
});

export class BoardNode implements DeviceNode {
  private readonly ioctls: Ioctls;
  private readonly controlIoctls: ControlIoctls;
  private running?: BoardStream;

  constructor(private readonly tool: Tool) {
    // It throws if the node cannot be opened.
    tool.state.now();
    this.ioctls = {
      ...ioctlsOf(tool),
      ...padIoctlsOf(tool),
      G_CTRL: ({ id }) => valueOf(controlWithId(tool.controls.now(), id, 'VIDIOC_G_CTRL')),
    };
    this.controlIoctls = controlIoctlsOf(tool);
  }

  ioctl<Name extends IoctlName>(name: Name, argument: Argument<Name>): Answer<Name> {
    const ioctl = this.ioctls[name];
    if (!ioctl) throw new SystemError('ENOTTY', macroOf(name));
    return ioctl(argument);
  }

  async ioctlLater<Name extends IoctlName>(name: Name, argument: Argument<Name>): Promise<Answer<Name>> {
    const ioctl = this.controlIoctls[name];
    return ioctl ? ioctl(await this.tool.controls.later(), argument) : this.ioctl(name, argument);
  }

  stream(options: StreamOptions): Stream {
    this.running = new BoardStream(this.tool, options);
    return this.running;
  }

  async poll(milliseconds: number): Promise<number> {
    return (await this.running?.poll(milliseconds)) ?? 0;
  }

  map(): never {
    throw new SystemError('ENODEV', 'mmap');
  }

  read(): never {
    throw new SystemError('EINVAL', 'read');
  }

  close(): void {
    this.running?.stop();
  }
}
