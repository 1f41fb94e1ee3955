// A UVC camera as the bus sees it: routes control requests, and starts and stops the stream.
import { Controls } from './controls.mjs';
import { Interface, descriptorOf } from './descriptors.mjs';
import { Faults } from './faults.mjs';
import { Negotiation } from './negotiation.mjs';
import { DONE, Reason, Request, Stall } from './requests.mjs';
import { Stream } from './stream.mjs';

const Standard = { getStatus: 0, clearFeature: 1, getDescriptor: 6 };
const RECIPIENT_ENDPOINT = 2;
const ERROR_CODE_SELECTOR = 2;
const STREAMING_CONTROLS = { 1: 'probe', 2: 'commit' };

export class Camera {
  stream;
  /** Of each stream since it was plugged in. */
  records = [];
  #alternate = 0;
  #lastReason = Reason.none;
  #negotiation;
  #onData;

  /** `onData` is called whenever the stream has more to read. */
  constructor(profile, onData) {
    this.profile = profile;
    this.faults = new Faults(profile.faults);
    this.controls = new Controls(profile, this.faults);
    this.#negotiation = new Negotiation(profile, this.faults);
    this.#onData = onData;
  }

  reset() {
    this.#alternate = 0;
    this.#stop();
  }

  alternateOf(number) {
    return number === Interface.streaming ? this.#alternate : 0;
  }

  /** Returns whether the camera accepted the setting. */
  setAlternate(number, alternate) {
    if (number !== Interface.streaming) return alternate === 0;
    const packetSize = this.profile.alternates[alternate - 1];
    if (alternate > 0 && (!packetSize || this.faults.has('refuse-alternate'))) return false;
    this.#alternate = alternate;
    if (alternate > 0) this.#start(packetSize);
    else this.#stop();
    return true;
  }

  /** Returns data, a Stall or HANG. */
  control(setup) {
    const kind = (setup.type >> 5) & 3;
    if (kind === 0) return this.#standardRequest(setup);
    const result = kind === 1 ? this.#classRequest(setup) : new Stall(Reason['invalid-request']);
    this.#lastReason = result instanceof Stall ? result.reason : Reason.none;
    return result;
  }

  #standardRequest({ type, request, value }) {
    if (request === Standard.getDescriptor) return descriptorOf(this.profile, value >> 8, value & 0xff) ?? new Stall();
    if (request === Standard.getStatus) return Buffer.alloc(2);
    // A bulk camera has no idle alternate setting: hosts stop it by clearing its endpoint's halt.
    const clearsHalt = request === Standard.clearFeature && (type & 0x1f) === RECIPIENT_ENDPOINT;
    if (clearsHalt && this.profile.transfer === 'bulk') this.#stop();
    return DONE;
  }

  #classRequest({ request, value, index, data }) {
    const [selector, unit] = [value >> 8, index >> 8];
    if ((index & 0xff) === Interface.streaming)
      return this.#streamingRequest(STREAMING_CONTROLS[selector], request, data);
    if (unit !== 0) return this.controls.request(unit, selector, request, data);
    return selector === ERROR_CODE_SELECTOR ? Buffer.of(this.#lastReason) : new Stall(Reason['invalid-control']);
  }

  #streamingRequest(name, request, data) {
    if (!name) return new Stall(Reason['invalid-control']);
    const result = this.faults.refusalOf(name) ?? this.#negotiation.request(name, request, data);
    const committed = name === 'commit' && request === Request.set && result === DONE;
    if (committed && this.profile.transfer === 'bulk') this.#start(this.#negotiation.payloadSize());
    return result;
  }

  #start(payloadSize) {
    this.#stop();
    this.stream = new Stream(this, this.#negotiation.committed, payloadSize, this.#onData);
    this.records.push(this.stream.record);
  }

  #stop() {
    this.stream?.stop();
    this.stream = undefined;
  }
}
