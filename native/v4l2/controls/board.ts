import { Failure } from '../../../core/model/failure';
import { controlName, STANDARD_CONTROLS, standardControl } from '../../../core/model/standard-controls';
import type { Control } from '../../../core/model/source';
import type { Handle } from '../device';
import { readControl, readControls } from './read';
import { controlErrno, TIMED_OUT, troubleText } from './trouble';
import { refusal, settingFor, writeControl } from './write';

/** uvcvideo's old and new names for one control. Advice on the web has both. */
const RENAMED = [
  ['exposure_auto', 'auto_exposure'],
  ['exposure_absolute', 'exposure_time_absolute'],
  ['exposure_auto_priority', 'exposure_dynamic_framerate'],
  ['white_balance_temperature_auto', 'white_balance_automatic'],
  ['focus_auto', 'focus_automatic_continuous'],
];

export type Assignment = readonly [name: string, text: string];

/** A sub-device whose controls go with a video node's, such as its sensor. */
export interface ControlPart {
  readonly name: string;
  readonly handle: Handle;
}

/** While one request hangs, the driver holds up every other control. So such a control is not asked again unbidden. */
const hangs = (control: Control): boolean => control.problem?.includes(TIMED_OUT) ?? false;

/** A manual value is set before its automatic mode is turned on, and after that is turned off. */
function placeInOrder({ id, flags }: Control): number {
  if (flags.includes('inactive')) return 1;
  return standardControl(id)?.governor ? -1 : 0;
}

/** A node's controls, as last read. Nothing here holds up the thread, and a control that fails spoils no other. */
export class ControlBoard {
  /** Hears of each control as it is first read, and whenever it has changed. */
  onChange?: (changed: readonly Control[]) => void;
  /** Whether `known` has them all. */
  isListed = false;
  private readonly byId = new Map<number, Control>();
  private listing?: Promise<void>;
  private parts?: readonly ControlPart[];

  constructor(
    private readonly handle: Handle,
    private readonly findParts: () => readonly ControlPart[] = () => [],
  ) {}

  /** Those that have been read so far, in the driver's order, and the node's own first. */
  get known(): Control[] {
    const placeOf = ({ node }: Control): number => this.parts?.findIndex(({ handle }) => handle.path === node) ?? -1;
    return [...this.byId.values()].sort((a, b) => placeOf(a) - placeOf(b) || a.id - b.id);
  }

  /** All of them. The driver is asked only the first time. */
  async list(): Promise<Control[]> {
    this.listing ??= this.readAll();
    await this.listing;
    return this.known;
  }

  /** For when the node may have other controls than before. */
  forget(): void {
    this.byId.clear();
    this.listing = undefined;
    this.parts = undefined;
    this.isListed = false;
  }

  /** Reads these again, or all that are known. A program hears no events for its own changes. */
  async reread(ids?: ReadonlySet<number>): Promise<void> {
    const wanted = this.known.filter((control) => (ids?.has(control.id) ?? true) && !hangs(control));
    for (const { id } of wanted) await this.readOne(id);
  }

  /** Gives a failed control another try. */
  async retry(name: string): Promise<void> {
    await this.readOne((await this.named(name)).id);
  }

  /** Sets what a user asked for, in an order that works, and gives remarks on values that came out otherwise. */
  async assign(assignments: readonly Assignment[]): Promise<string[]> {
    const steps = [];
    for (const [name, text] of assignments) {
      const control = await this.named(name);
      steps.push({ control, text, setting: settingFor(control, text) });
    }
    steps.sort((a, b) => placeInOrder(a.control) - placeInOrder(b.control));
    const remarks = [];
    for (const { control, text, setting } of steps) {
      const { value, step, flags } = await this.set(control, text);
      const isMeant = typeof value !== 'number' || value === setting.value || control.type !== 'int';
      if (isMeant || flags.includes('volatile') || flags.includes('inactive')) continue;
      const why = Number(step) > 1 ? `, since it moves in steps of ${step}` : '';
      remarks.push(`${control.name} is ${value} and not ${text}${why}.`);
    }
    return remarks;
  }

  /** Sets as many stored values as will go, and gives the names of the rest. */
  async apply(values: Readonly<Record<string, string>>): Promise<string[]> {
    const found = [];
    for (const name of Object.keys(values)) found.push(await this.find(name));
    const controls = found.filter((control) => control !== undefined);
    controls.sort((a, b) => placeInOrder(a) - placeInOrder(b));
    // One control may change another's limits, so those that are refused get a second try.
    const refusedOnce = await this.setEach(controls, values);
    const refused = await this.setEach(refusedOnce, values);
    return refused.filter(({ flags }) => !flags.includes('inactive')).map(({ name }) => name);
  }

  private async setEach(controls: readonly Control[], values: Readonly<Record<string, string>>): Promise<Control[]> {
    const refused = [];
    for (const { id } of controls) {
      const known = this.byId.get(id);
      const control = known && hangs(known) ? known : await this.readOne(id);
      if (!control || String(control.value) === values[control.name]) continue;
      try {
        await this.set(control, values[control.name]);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        refused.push(control);
      }
    }
    return refused;
  }

  /** A standard control is asked for by its id, so that no other control is touched on the way. */
  private async find(name: string): Promise<Control | undefined> {
    const isNamed = (control?: Control): boolean => control?.name === name;
    const known = this.known.find(isNamed);
    if (known) return known;
    const standard = STANDARD_CONTROLS.find(({ label }) => controlName(label) === name);
    const direct = standard && (await this.readOne(standard.id));
    return isNamed(direct) ? direct : (await this.list()).find(isNamed);
  }

  private async named(name: string): Promise<Control> {
    const control = await this.find(name);
    if (control) return control;
    const path = this.handle.address;
    const other = RENAMED.find((names) => names.includes(name))?.find((each) => each !== name);
    const remedy =
      other && (await this.find(other))
        ? `this kernel calls it ${other}`
        : `run "planescope controls ${path}" for the list`;
    throw new Failure('not-found', `${path} has no control "${name}"`, remedy);
  }

  /** Gives the control as it is afterwards. */
  private async set(control: Control, text: string): Promise<Control> {
    const handle = this.handleOf(control);
    const setting = settingFor(control, text);
    if (hangs(control)) throw refusal(handle, control, text, TIMED_OUT, this.known);
    try {
      await writeControl(handle, control.id, setting);
    } catch (error) {
      const errno = controlErrno(error);
      if (errno === TIMED_OUT) this.keep({ ...control, problem: troubleText(handle, errno) });
      const now = errno === TIMED_OUT ? control : ((await this.readOne(control.id)) ?? control);
      throw refusal(handle, now, text, errno, this.known);
    }
    return (await this.readOne(control.id)) ?? control;
  }

  private async readAll(): Promise<void> {
    for await (const control of readControls(this.handle)) this.keep(control);
    this.parts ??= this.findParts();
    for (const { name, handle } of this.parts) {
      for await (const control of readControls(handle)) {
        // Some video nodes inherit their sensor's controls.
        const isListed = this.known.some((other) => other.id === control.id || other.name === control.name);
        if (!isListed) this.keep({ ...control, group: `${name}: ${control.group}`, node: handle.path });
      }
    }
    this.isListed = true;
  }

  private handleOf(control: Control | undefined): Handle {
    return this.parts?.find(({ handle }) => handle.path === control?.node)?.handle ?? this.handle;
  }

  private async readOne(id: number): Promise<Control | undefined> {
    const known = this.byId.get(id);
    const read = await readControl(this.handleOf(known), id, known?.group);
    const control = read && known?.node ? { ...read, node: known.node } : read;
    if (control) this.keep(control);
    return control;
  }

  private keep(control: Control): void {
    const before = this.byId.get(control.id);
    if (JSON.stringify(before) === JSON.stringify(control)) return;
    this.byId.set(control.id, control);
    this.onChange?.([control]);
  }
}
