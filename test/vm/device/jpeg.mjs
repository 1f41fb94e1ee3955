// As much of JPEG's structure as a camera needs.
const Marker = { huffmanTables: 0xc4, startOfScan: 0xda };
const END_OF_IMAGE = Buffer.of(0xff, 0xd9);

/** The segments between the start marker and the scan, as ranges of `bytes`. */
function* segments(bytes, start) {
  for (let at = start + 2; at + 4 <= bytes.length && bytes[at] === 0xff && bytes[at + 1] !== Marker.startOfScan;) {
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    yield { marker: bytes[at + 1], start: at, end };
    at = end;
  }
}

/** As many webcams send it. It decodes only if it was made with the standard tables. */
export function withoutHuffmanTables(bytes) {
  const kept = [];
  let from = 0;
  for (const { marker, start, end } of segments(bytes, 0)) {
    if (marker !== Marker.huffmanTables) continue;
    kept.push(bytes.subarray(from, start));
    from = end;
  }
  return Buffer.concat([...kept, bytes.subarray(from)]);
}

export function splitJpegs(bytes) {
  const frames = [];
  for (let start = 0; start < bytes.length;) {
    // Tables and thumbnails may hold an end marker's bytes; a scan cannot.
    const scan = [...segments(bytes, start)].at(-1)?.end ?? start;
    const marker = bytes.indexOf(END_OF_IMAGE, scan);
    const end = marker < 0 ? bytes.length : marker + 2;
    frames.push(bytes.subarray(start, end));
    start = end;
  }
  return frames;
}
