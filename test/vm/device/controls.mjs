// The values of a camera's controls, standard and vendor alike.
import { u16 } from './bytes.mjs';
import { DONE, Reason, Request, Stall } from './requests.mjs';
import { exposureIsAutomatic } from './standard-controls.mjs';

const Info = { get: 1, set: 2, locked: 4 };

export class Controls {
  #controls;
  #faults;

  constructor(profile, faults) {
    this.#controls = profile.controls.map((control) => ({ ...control, current: control.default }));
    this.#faults = faults;
  }

  /** A control's first number, or undefined if the camera lacks it. */
  value = (name) => {
    const control = this.#controls.find((candidate) => candidate.name === name);
    return control && numbers(control, control.current)[0];
  };

  /** How long the sensor needs for a frame, in ms. When that exceeds the frame interval, the rate drops. */
  exposure() {
    if (!exposureIsAutomatic(this.value)) return (this.value('exposure_time_absolute') ?? 0) / 10;
    return this.value('exposure_dynamic_framerate') === 0 ? 0 : (this.#faults.value('low-light') ?? 0);
  }

  request(unit, selector, request, data) {
    const control = this.#controls.find((candidate) => candidate.unit === unit && candidate.selector === selector);
    if (!control) return new Stall(Reason['invalid-control']);
    const refusal = this.#faults.refusalOf(control.name);
    if (refusal) return refusal;

    const locked = control.locked?.(this.value);
    if (request === Request.set) return locked ? new Stall(Reason['wrong-state']) : set(control, data);
    if (request === Request.length) return u16(control.default.length);
    if (request === Request.info)
      return Buffer.of(Info.get | (control.readOnly ? 0 : Info.set) | (locked ? Info.locked : 0));
    const property = Object.keys(Request).find((name) => Request[name] === request);
    return control[property] ?? new Stall(Reason['invalid-request']);
  }
}

function set(control, data) {
  if (control.readOnly || data.length !== control.default.length) return new Stall(Reason['invalid-request']);
  if (!allows(control, data)) return new Stall(Reason['out-of-range']);
  control.current = Buffer.from(data);
  return DONE;
}

function allows(control, data) {
  if (control.opaque) return true;
  const [values, min, max, step] = [data, control.min, control.max, control.step].map((bytes) =>
    numbers(control, bytes),
  );
  if (control.mask) return Boolean(values[0] & step[0]);
  return values.every((value, index) => value >= min[index] && value <= max[index]);
}

function numbers({ size, signed, fields = 1 }, bytes) {
  const read = (offset) => (signed ? bytes.readIntLE(offset, size) : bytes.readUIntLE(offset, size));
  return Array.from({ length: fields }, (_, index) => read(index * size));
}
