/** A `v4l2-ctl` with no driver behind it, for a board on this machine. Its words are those of 1.22 on uvcvideo. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const stateOf = (width, height) => `Driver Info:
	Driver name      : stand-in
	Card type        : <b>Far</b> camera
	Bus info         : platform:far
	Driver version   : 6.1.0
	Capabilities     : 0x84200001
	Device Caps      : 0x04200001
Format Video Capture:
	Width/Height      : ${width}/${height}
	Pixel Format      : 'YUYV' (YUYV 4:2:2)
	Field             : None
	Bytes per Line    : ${2 * width}
	Size Image        : ${2 * width * height}
	Colorspace        : sRGB
	Flags             : 
`;

const STREAM = `
const { readFileSync, writeFileSync } = require('node:fs');
const frame = readFileSync(process.argv[2]);
writeFileSync(2, 'VIDIOC_STREAMON returned 0 (Success)\\n');
for (let n = 0; ; n++) {
  const time = (Number(process.hrtime.bigint()) / 1e9).toFixed(6);
  writeFileSync(3, frame);
  writeFileSync(2, ['cap dqbuf:', n % 6, 'seq:', n, 'bytesused:', frame.length, 'ts:', time, '(ts-monotonic)\\n'].join(' '));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.argv[3]));
}`;

/** It streams `frame`, which is YUYV, again and again, with `pause` seconds between. */
export function installStandIn(folder, { frame, width, height, pause = 0 }) {
  mkdirSync(join(folder, 'board-bin'), { recursive: true });
  writeFileSync(join(folder, 'frame'), frame);
  writeFileSync(join(folder, 'stream.cjs'), STREAM);
  writeFileSync(join(folder, 'state'), stateOf(width, height));
  const script = `#!/bin/sh
case "$*" in
  --help-streaming) echo '--stream-to-hdr --stream-no-query'; exit ;;
  *--stream-mmap*) ;;
  *) exec cat ${folder}/state ;;
esac
exec ${process.execPath} ${folder}/stream.cjs ${folder}/frame ${1000 * pause}
`;
  writeFileSync(join(folder, 'board-bin/v4l2-ctl'), script, { mode: 0o755 });
}
