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

/** It streams `frame`, which is YUYV, again and again, with `pause` seconds between. */
export function installStandIn(folder, { frame, width, height, pause = 0 }) {
  mkdirSync(join(folder, 'board-bin'), { recursive: true });
  writeFileSync(join(folder, 'frame'), frame);
  writeFileSync(join(folder, 'state'), stateOf(width, height));
  const script = `#!/bin/sh
case "$*" in
  --help-streaming) echo '--stream-to-hdr --stream-no-query'; exit ;;
  *--stream-mmap*) ;;
  *) exec cat ${folder}/state ;;
esac
echo '		VIDIOC_STREAMON returned 0 (Success)' >&2
n=0
while cat ${folder}/frame >&3; do
  echo "cap dqbuf: $((n % 6)) seq: $n bytesused: ${frame.length} ts: $((n / 10 + 1)).$((n % 10))00000 (ts-monotonic, ts-src-eof)" >&2
  n=$((n + 1))
  ${pause ? `sleep ${pause}` : ''}
done
`;
  writeFileSync(join(folder, 'board-bin/v4l2-ctl'), script, { mode: 0o755 });
}
