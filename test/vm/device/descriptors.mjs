// A profile as USB descriptors.
import { bitmap, guid, join, u16, u32 } from './bytes.mjs';
import { Unit } from './standard-controls.mjs';

export const VIDEO_CLASS = 0x0e;
export const Interface = { control: 0, streaming: 1 };
export const Endpoint = { video: 0x81, status: 0x83 };

const Type = {
  device: 1,
  configuration: 2,
  string: 3,
  interface: 4,
  endpoint: 5,
  association: 11,
  capabilities: 15,
  capability: 16,
  classInterface: 0x24,
  classEndpoint: 0x25,
  companion: 0x30,
};
const ControlType = { header: 1, input: 2, output: 3, processing: 5, extension: 6 };
// A format's frames have the next subtype.
const StreamingType = { header: 1, uncompressed: 4, mjpeg: 6, colour: 13, frameBased: 16 };
const Transfer = { isochronous: 5, bulk: 2, interrupt: 3 };
const Text = { manufacturer: 1, product: 2, serial: 3 };

function descriptor(type, ...fields) {
  const body = join(fields);
  return join(body.length + 2, type, body);
}
const classDescriptor = (...fields) => descriptor(Type.classInterface, fields);

/** A descriptor that states the length of itself and all that follows it. */
function withTotal(head, ...parts) {
  const rest = join(parts);
  return join(head(u16(head(u16(0)).length + rest.length)), rest);
}

export function descriptorOf(profile, type, index) {
  if (type === Type.device) return device(profile);
  if (type === Type.configuration) return configuration(profile);
  if (type === Type.capabilities && profile.speed === 'super') return capabilities();
  if (type !== Type.string) return undefined;
  if (index === 0) return descriptor(Type.string, u16(0x0409));
  const text = profile[Object.keys(Text)[index - 1]];
  return text && descriptor(Type.string, Buffer.from(text, 'utf16le'));
}

function device(profile) {
  const [usb, packetSize] = profile.speed === 'super' ? [0x0300, 9] : [0x0200, 64];
  const ids = [profile.vendorId, profile.productId, profile.release].map(u16);
  const texts = Object.entries(Text).map(([name, index]) => (profile[name] ? index : 0));
  return descriptor(Type.device, u16(usb), [0xef, 2, 1], packetSize, ids, texts, 1);
}

function capabilities() {
  const usb2 = descriptor(Type.capability, 2, u32(2));
  const superSpeed = descriptor(Type.capability, 3, 0, u16(0x0e), 1, 0, u16(0));
  return withTotal((total) => descriptor(Type.capabilities, total, 2), usb2, superSpeed);
}

function configuration(profile) {
  return withTotal(
    (total) => descriptor(Type.configuration, total, 2, 1, 0, 0x80, profile.speed === 'super' ? 64 : 250),
    descriptor(Type.association, Interface.control, 2, VIDEO_CLASS, 3, 0, Text.product),
    controlInterface(profile),
    streamingInterface(profile),
  );
}

function videoInterface(profile, number, alternate, endpoints) {
  const [subclass, name] = number === Interface.control ? [1, Text.product] : [2, 0];
  return descriptor(
    Type.interface,
    number,
    alternate,
    endpoints,
    VIDEO_CLASS,
    subclass,
    Number(profile.uvc >= 0x150),
    name,
  );
}

function endpoint({ speed }, address, transfer, bytes, interval) {
  // Above full speed, more than 1024 bytes go as several transactions.
  const count = Math.ceil(bytes / 1024);
  const size = Math.ceil(bytes / count);
  if (speed !== 'super') return descriptor(Type.endpoint, address, transfer, u16(size | ((count - 1) << 11)), interval);
  return [
    descriptor(Type.endpoint, address, transfer, u16(count > 1 ? 1024 : size), interval),
    descriptor(Type.companion, count - 1, 0, u16(transfer === Transfer.bulk ? 0 : bytes)),
  ];
}

function controlInterface(profile) {
  const bits = (unit) => profile.controls.filter((control) => control.unit === unit).map((control) => control.bit);
  const chain = [Unit.processing, ...profile.extensionUnits.map((unit) => unit.id)];
  const extension = (unit, index) =>
    classDescriptor(
      ControlType.extension,
      unit.id,
      guid(unit.guid),
      bits(unit.id).length,
      [1, chain[index]],
      [4, bitmap(4, bits(unit.id))],
      0,
    );
  const [lens, videoStandards] = [Buffer.alloc(6), profile.uvc >= 0x110 ? [0] : []];
  return [
    videoInterface(profile, Interface.control, 0, 1),
    withTotal(
      (total) =>
        classDescriptor(ControlType.header, u16(profile.uvc), total, u32(profile.clock), 1, Interface.streaming),
      classDescriptor(ControlType.input, Unit.camera, u16(0x0201), 0, 0, lens, [3, bitmap(3, bits(Unit.camera))]),
      classDescriptor(
        ControlType.processing,
        Unit.processing,
        Unit.camera,
        u16(0),
        [3, bitmap(3, bits(Unit.processing))],
        0,
        videoStandards,
      ),
      profile.extensionUnits.map(extension),
      classDescriptor(ControlType.output, Unit.output, u16(0x0101), 0, chain.at(-1), 0),
    ),
    endpoint(profile, Endpoint.status, Transfer.interrupt, 16, 8),
    descriptor(Type.classEndpoint, Transfer.interrupt, u16(16)),
  ];
}

function streamingInterface(profile) {
  const { formats, alternates, speed } = profile;
  const bulk = profile.transfer === 'bulk';
  const [stills, perFormat] = [Buffer.alloc(3), Buffer.alloc(formats.length)];
  return [
    videoInterface(profile, Interface.streaming, 0, Number(bulk)),
    withTotal(
      (total) =>
        classDescriptor(
          StreamingType.header,
          formats.length,
          total,
          Endpoint.video,
          0,
          Unit.output,
          stills,
          1,
          perFormat,
        ),
      formats.map(formatDescriptors),
    ),
    bulk ? endpoint(profile, Endpoint.video, Transfer.bulk, { full: 64, high: 512, super: 1024 }[speed], 0) : [],
    alternates.map((bytes, index) => [
      videoInterface(profile, Interface.streaming, index + 1, 1),
      endpoint(profile, Endpoint.video, Transfer.isochronous, bytes, 1),
    ]),
  ];
}

function formatDescriptors(format, index) {
  const { uncompressed, mjpeg, frameBased, colour } = StreamingType;
  const type = format.fourcc === 'MJPG' ? mjpeg : format.codec ? frameBased : uncompressed;
  const identity = type === mjpeg ? 0 : [guid(format.guid), format.bits];
  const [defaultFrame, shape, variableSize] = [1, Buffer.alloc(4), type === frameBased ? 1 : []];

  const frameDescriptor = ({ width, height, bytes, intervals }, frameIndex) => {
    const rates = [intervals.at(-1), intervals[0]].map((interval) => u32(Math.round((bytes * 8e7) / interval)));
    const timing = [u32(intervals[0]), intervals.length];
    const rest = type === frameBased ? [timing, u32(0)] : [u32(bytes), timing];
    return classDescriptor(type + 1, frameIndex + 1, 0, u16(width), u16(height), rates, rest, intervals.map(u32));
  };
  return [
    classDescriptor(type, index + 1, format.frames.length, identity, defaultFrame, shape, variableSize),
    format.frames.map(frameDescriptor),
    format.colour ? classDescriptor(colour, format.colour.primaries, format.colour.transfer, format.colour.matrix) : [],
  ];
}
