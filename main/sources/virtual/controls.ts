/** The virtual camera's controls, which answer as a webcam's do through uvcvideo. */
import { ControlId, ExposureMode, standardControl } from '../../../core/model/standard-controls';
import { clamp } from '../../../core/common/numbers';
import { VIRTUAL_FAULTS, type VirtualFault } from '../../../core/patterns/virtual-faults';
import { SystemError } from '../../../native/ffi/kernel';
import { V4L2, type Argument } from '../../../native/v4l2/videodev';
import type { Handlers } from './ioctls';

const Type = { integer: 1, boolean: 2, menu: 3, class: 6 } as const;
const Flag = { readOnly: 0x4, inactive: 0x10 } as const;
const NEXT_FLAGS = V4L2.CTRL_FLAG_NEXT_CTRL | V4L2.CTRL_FLAG_NEXT_COMPOUND;

export const Id = { ...ControlId, brightness: 0x980900, gain: 0x980913, fault: 0x98f000 } as const;

interface Definition {
  readonly id: number;
  readonly type: number;
  /** For those that are not standard. */
  readonly name?: string;
  readonly min: number;
  readonly max: number;
  readonly initial: number;
  readonly menu?: Partial<Record<number, string>>;
}

const heading = (id: number, name: string): Definition => ({ id, name, type: Type.class, min: 0, max: 0, initial: 0 });
const FAULT_MENU = ['None', ...VIRTUAL_FAULTS.map(({ label }) => label)];

/** In order of id. */
const DEFINITIONS: readonly Definition[] = [
  heading(0x980001, 'User Controls'),
  { id: Id.brightness, type: Type.integer, min: -64, max: 64, initial: 0 },
  { id: Id.gain, type: Type.integer, min: 0, max: 100, initial: 0 },
  { id: Id.powerLineFrequency, type: Type.menu, min: 0, max: 2, initial: 2, menu: ['Disabled', '50 Hz', '60 Hz'] },
  { id: Id.fault, name: 'Fault', type: Type.menu, min: 0, max: VIRTUAL_FAULTS.length, initial: 0, menu: FAULT_MENU },
  heading(0x9a0001, 'Camera Controls'),
  {
    id: Id.autoExposure,
    type: Type.menu,
    min: 0,
    max: 3,
    initial: ExposureMode.aperturePriority,
    menu: { [ExposureMode.manual]: 'Manual Mode', [ExposureMode.aperturePriority]: 'Aperture Priority Mode' },
  },
  { id: Id.exposureTime, type: Type.integer, min: 1, max: 5000, initial: 40 },
  { id: Id.dynamicFramerate, type: Type.boolean, min: 0, max: 1, initial: 1 },
];

/** Setting the first changes how the second answers. */
const AFFECTS: Partial<Record<number, number>> = { [Id.autoExposure]: Id.exposureTime, [Id.fault]: Id.gain };

export class Controls {
  private readonly values = new Map(DEFINITIONS.map(({ id, initial }) => [id, initial]));
  private readonly subscribed = new Set<number>();
  private readonly events = new Set<number>();

  constructor(fault?: VirtualFault) {
    this.values.set(Id.fault, 1 + VIRTUAL_FAULTS.findIndex(({ name }) => name === fault));
  }

  get fault(): VirtualFault | undefined {
    return VIRTUAL_FAULTS[this.get(Id.fault) - 1]?.name;
  }

  get isExposureManual(): boolean {
    return this.get(Id.autoExposure) === ExposureMode.manual;
  }

  get hasEvents(): boolean {
    return this.events.size > 0;
  }

  get(id: number): number {
    return this.values.get(id) ?? 0;
  }

  readonly handlers: Handlers = {
    QUERY_EXT_CTRL: ({ id }) => this.query(id),
    QUERYMENU: ({ id, index }) => {
      const name = this.reach(id, 'QUERYMENU').menu?.[index];
      return name === undefined ? undefined : { name };
    },
    G_EXT_CTRLS: ({ controls }) => ({
      controls: controls.map(({ id }) => ({ id, value: this.get(this.reach(id, 'G_EXT_CTRLS').id) })),
    }),
    S_EXT_CTRLS: ({ controls }) => ({
      controls: controls.map(({ id, value }) => ({ id, value: this.set(id, value) })),
    }),
    SUBSCRIBE_EVENT: ({ type, id }) => {
      if (type !== V4L2.EVENT_CTRL || !this.values.has(id)) return undefined;
      this.subscribed.add(id);
      return {};
    },
    DQEVENT: () => {
      const [id] = this.events;
      if (!this.events.delete(id)) throw new SystemError('ENOENT', 'VIDIOC_DQEVENT');
      return { type: V4L2.EVENT_CTRL, id, pending: this.events.size };
    },
  };

  /** A camera stalls every request for a control that fails. */
  private reach(id: number, call: string): Definition {
    const definition = DEFINITIONS.find((each) => each.id === id);
    if (!definition) throw new SystemError('EINVAL', `VIDIOC_${call}`);
    if (id === Id.gain && this.fault === 'failing-control') throw new SystemError('EPIPE', `VIDIOC_${call}`);
    return definition;
  }

  private flagsOf({ id, type }: Definition): number {
    if (type === Type.class) return Flag.readOnly | V4L2.CTRL_FLAG_WRITE_ONLY;
    return id === Id.exposureTime && !this.isExposureManual ? Flag.inactive : 0;
  }

  private query(asked: number): Argument<'QUERY_EXT_CTRL'> {
    const bare = asked & ~NEXT_FLAGS;
    const wanted = asked & NEXT_FLAGS ? DEFINITIONS.find(({ id }) => id > bare)?.id : bare;
    const definition = this.reach(wanted ?? 0, 'QUERY_EXT_CTRL');
    const { id, type, name = standardControl(id)?.label, min, max, initial } = definition;
    const limits = { minimum: BigInt(min), maximum: BigInt(max), step: 1n, default_value: BigInt(initial) };
    return { id, type, name, ...limits, flags: this.flagsOf(definition), elem_size: 4, elems: 1 };
  }

  private set(id: number, asked: number): number {
    const definition = this.reach(id, 'S_EXT_CTRLS');
    if (this.flagsOf(definition)) throw new SystemError('EACCES', 'VIDIOC_S_EXT_CTRLS');
    if (definition.menu && !definition.menu[asked]) throw new SystemError('EINVAL', 'VIDIOC_S_EXT_CTRLS');
    const value = clamp(asked, definition.min, definition.max);
    this.values.set(id, value);
    const affected = AFFECTS[id];
    if (affected && this.subscribed.has(affected)) this.events.add(affected);
    return value;
  }
}
