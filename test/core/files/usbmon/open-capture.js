import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSource } from '../../../../main/sources/open';
import { scratchFolder } from '../../../support/samples';

let path;

/** Opens the bytes under a name that says nothing. */
export async function openCapture(bytes, changes = {}, input) {
  path ??= join(scratchFolder(), 'file');
  writeFileSync(path, bytes);
  return (await openSource({ paths: [path], changes, mode: { input } })).source;
}

/** Its frames, and what it says of itself once they have been read. */
export async function readCapture(...request) {
  const source = await openCapture(...request);
  try {
    const frames = [];
    for (let delivery; (delivery = source.read(frames.length));) {
      const { frame, claim, arrival } = delivery;
      const faults = arrival.payloadFaults ?? [];
      frames.push({ ...frame, data: Buffer.from(frame.data), isFlagged: frame.flags === 0x40, claim, arrival, faults });
    }
    const { info } = source;
    return { frames, info, codes: info.findings.map(({ code }) => code), data: frames.map(({ data }) => data) };
  } finally {
    source.close();
  }
}

export const areSame = (ours, theirs) =>
  ours.length === theirs.length && ours.every((bytes, index) => bytes.equals(theirs[index]));
