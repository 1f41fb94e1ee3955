// One USB socket of the guest: carries requests between QEMU and whichever camera is plugged in.
import { u16, u32 } from './bytes.mjs';
import { Camera } from './camera.mjs';
import { Endpoint, Interface, VIDEO_CLASS } from './descriptors.mjs';
import { PulledPipe, PushedPipe } from './pipes.mjs';
import { EndpointType, Message, Speed, Status, speakRedir } from './redir.mjs';
import { HANG, Stall } from './requests.mjs';

export class Port {
  camera;
  /** What was plugged in last, for plugging in again. */
  profile;
  #bus;
  #send;
  #pipe;
  #hanging = new Map();

  constructor(socket, bus) {
    this.#bus = bus;
    this.#send = speakRedir(socket, (type, id, body) => this.camera && this.#receive(type, id, body));
  }

  plug(profile) {
    if (this.#bus === 'ehci' && profile.speed !== 'high') throw new Error('ehci takes only high-speed cameras');
    const pushed = this.#bus === 'ehci' && profile.transfer === 'isochronous';
    this.profile = profile;
    this.camera = new Camera(profile, () => this.#pipe.pump());
    this.#pipe = new (pushed ? PushedPipe : PulledPipe)(this.#send, this.camera);
    this.#describe(pushed ? EndpointType.iso : EndpointType.bulk);
    const { speed, vendorId, productId, release } = profile;
    this.#send(Message.connect, 0, Speed[speed], 0xef, 2, 1, u16(vendorId), u16(productId), u16(release));
  }

  unplug() {
    if (!this.camera) return;
    this.camera.reset();
    this.camera = undefined;
    this.#pipe.stop();
    this.#hanging.clear();
    this.#send(Message.disconnect, 0);
  }

  #describe(videoType) {
    const table = (entries, rest = 0) => Array.from({ length: 32 }, (_, index) => entries[index] ?? rest);
    this.#send(
      Message.interfaceInfo,
      0,
      u32(2),
      table([0, 1]),
      table([VIDEO_CLASS, VIDEO_CLASS]),
      table([1, 2]),
      table([]),
    );

    // OUT endpoints come first, then IN.
    const [status, video] = [Endpoint.status, Endpoint.video].map((address) => 16 + (address & 15));
    const { control, interrupt, none } = EndpointType;
    const types = table({ 0: control, 16: control, [status]: interrupt, [video]: videoType }, none);
    const sizes = table({ 0: 64, 16: 64, [status]: 16, [video]: 512 }).map(u16);
    this.#send(Message.endpointInfo, 0, types, table([], 1), table({ [video]: Interface.streaming }), sizes);
  }

  #receive(type, id, body) {
    const { camera } = this;
    switch (type) {
      case Message.reset:
        return camera.reset();
      case Message.setConfiguration:
      case Message.getConfiguration:
        return this.#send(Message.configurationStatus, id, Status.success, body[0] ?? 1);
      case Message.setAlternate: {
        const status = camera.setAlternate(body[0], body[1]) ? Status.success : Status.stall;
        return this.#send(Message.alternateStatus, id, status, body[0], camera.alternateOf(body[0]));
      }
      case Message.getAlternate:
        return this.#send(Message.alternateStatus, id, Status.success, body[0], camera.alternateOf(body[0]));
      case Message.control:
        return this.#control(id, body);
      case Message.cancel:
        // QEMU reuses ids, and swallows the next answer to a cancelled one: every request needs its answer.
        this.#hanging.get(id)?.();
        this.#hanging.delete(id);
        return this.#pipe.cancel(id);
      case Message.bulk:
        return this.#pipe.request(id, body.readUInt16LE(2) + body.readUInt16LE(8) * 0x10000);
      case Message.startIso:
        return this.#pipe.start();
      case Message.stopIso:
        return this.#pipe.stop();
    }
  }

  #control(id, body) {
    const [value, index, length] = [4, 6, 8].map((offset) => body.readUInt16LE(offset));
    const setup = { request: body[1], type: body[2], value, index, data: body.subarray(10) };
    const answer = (status, size, data = []) =>
      this.#send(Message.control, id, body.subarray(0, 3), status, u16(value), u16(index), u16(size), data);

    const result = this.camera.control(setup);
    if (result === HANG) this.#hanging.set(id, () => answer(Status.cancelled, 0));
    else if (result instanceof Stall) answer(Status.stall, 0);
    else if (setup.type & 0x80) answer(Status.success, Math.min(length, result.length), result.subarray(0, length));
    else answer(Status.success, length);
  }
}
