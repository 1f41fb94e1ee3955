/** The vendor codes that only libv4lconvert reads. */
import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { sizeFor, undecodable, type StreamDecoder } from '../../core/codecs/codec';
import { sensorFormat } from '../../core/codecs/fixed-rate';
import { isFrameHeader, segmentsOf } from '../../core/codecs/jpeg/segments';
import { Quantization } from '../../core/color/colorimetry';
import type { Decoded } from '../../core/decode/picture';
import { Failure, unwrap, type Outcome } from '../../core/model/failure';
import { bayerColorAt } from '../../core/formats/format';
import { formatOf } from '../../core/formats/table';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import type { ConvertRequest } from './v4lconvert-child';

const BLOCKS: Partial<Record<string, number[]>> = {
  JL20: [16, 16],
  S561: [2, 2],
  PJPG: [16, 8],
  JPGL: [16, 4],
  O518: [16, 8],
};
const HANG_MILLISECONDS = 5000;
/** A slow board may take longer than that to start the child. */
const START_MILLISECONDS = 30_000;

function pixartSize(data: Uint8Array): { width: number; height: number } {
  for (const { marker, body } of segmentsOf(data))
    if (isFrameHeader(marker)) return { width: (body[3] << 8) | body[4], height: (body[1] << 8) | body[2] };
  throw undecodable('The PJPG frame has no frame header');
}

/** A quarter turn clockwise, for a sensor that lies on its side. */
function turned(rgb: Uint8Array, width: number, height: number): Decoded {
  const data = rgb.map(
    (_, at) => rgb[3 * ((height - 1 - (Math.floor(at / 3) % height)) * width + Math.floor(at / 3 / height)) + (at % 3)],
  );
  return { data, shape: { format: 'RGB3', width: height, height: width } };
}

export class V4lconvertDecoder implements StreamDecoder {
  private child?: ChildProcess;

  async feed({ data }: Frame, reading: Reading): Promise<Decoded[]> {
    const format = formatOf(reading.format);
    const { width, height } = sizeFor(
      { ...reading, ...(format.id === 'PJPG' && pixartSize(data)) },
      ...(BLOCKS[format.id] ?? []),
    );
    if (data.length === 0) throw undecodable('The frame is empty');
    const to = format.id === 'O518' ? 'YU12' : 'RGB3';
    const out = await this.convert({ conversion: { from: format.id, to, width, height, stride: width }, data });
    const { bayerOrder } = format;
    if (bayerOrder) {
      // The library demosaics, but leaves each original sample in its own channel.
      const mosaic = new Uint8Array(width * height).map(
        (_, at) => out[3 * at + 'RGB'.indexOf(bayerColorAt(bayerOrder, at % width, Math.floor(at / width)))],
      );
      return [{ data: mosaic, shape: { format: sensorFormat(format, 8), width, height } }];
    }
    if (width !== height && width === reading.height && height === reading.width) return [turned(out, width, height)];
    return [{ data: out, shape: { format: to, width, height }, color: { quantization: Quantization.full } }];
  }

  finish(): Promise<Decoded[]> {
    return Promise.resolve([]);
  }

  close(): void {
    const pid = this.child?.pid;
    this.child = undefined;
    try {
      // The whole group: the library starts helper programs of its own.
      if (pid) process.kill(-pid, 'SIGKILL');
    } catch {
      // It has gone already.
    }
  }

  private async convert(request: ConvertRequest): Promise<Uint8Array> {
    const options = {
      serialization: 'advanced',
      detached: true,
      stdio: 'ignore',
      execArgv: new Array<string>(),
    } as const;
    const patience = this.child ? HANG_MILLISECONDS : START_MILLISECONDS;
    this.child ??= fork(join(import.meta.dirname, 'v4lconvert-child.js'), options);
    const { child } = this;
    let timer: NodeJS.Timeout | undefined;
    const answer = await new Promise<Outcome<Uint8Array> | string>((resolve) => {
      const allow = (milliseconds: number): void => {
        clearTimeout(timer);
        timer = setTimeout(resolve, milliseconds, 'hung');
      };
      const hear = (message: Outcome<Uint8Array> | 'started'): void =>
        message === 'started' ? allow(HANG_MILLISECONDS) : resolve(message);
      allow(patience);
      child.removeAllListeners('message').on('message', hear);
      for (const event of ['exit', 'error']) child.removeAllListeners(event).on(event, () => resolve('crashed'));
      child.send(request);
    });
    clearTimeout(timer);
    if (typeof answer !== 'string') return unwrap(answer);
    this.close();
    throw new Failure(
      'decoder-failed',
      `libv4lconvert ${answer} on this ${request.conversion.from} frame`,
      'the frame is probably damaged, or the size is wrong',
    );
  }
}
