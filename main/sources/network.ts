/** Receives `v4l2-ctl --stream-to-host`. */
import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { FWHT } from '../../core/codecs/fwht';
import type { Decode } from '../../core/codecs/codec';
import { repack } from '../../core/codecs/repack';
import { Failure } from '../../core/model/failure';
import {
  DEFAULT_PORT,
  expandRuns,
  readPacket,
  runLine,
  STREAM_HEADER_BYTES,
  STREAM_MAGIC,
  type StreamFormat,
  type StreamFrame,
} from '../../core/files/v4l-stream';
import { startsWith } from '../../core/files/containers';
import { bareFrame, type Frame } from '../../core/model/frame';
import { sum } from '../../core/common/numbers';
import { LOSSY } from '../../core/diagnosis/reports/files';
import { wholeNumber } from '../../core/model/reading-flags';
import type { SourceInfo } from '../../core/model/source';
import { monotonicNow } from '../../native/ffi/kernel';
import { reusedBuffer } from '../storage/byte-file';
import { Incoming } from './incoming';
import type { Delivery, LiveSource } from './source';
import { streamSupply } from './supply';

class Receiver implements LiveSource {
  readonly isLive = true;
  info!: SourceInfo;
  private format?: StreamFormat;
  private at = STREAM_HEADER_BYTES;
  private sequence = 0;
  private decode: Decode = FWHT.create();
  private readonly buffer = reusedBuffer();

  constructor(
    private readonly name: string,
    private incoming: Incoming,
    /** Gives the next sender, when this one has gone. */
    private readonly another?: { accept(): Promise<Incoming | undefined>; close(): void },
  ) {}

  /** Reads up to the format, which comes before any frame. */
  async start(): Promise<this> {
    this.at = STREAM_HEADER_BYTES;
    this.format = undefined;
    this.decode = FWHT.create();
    const isOurs = await this.incoming.parse((peek) => startsWith(peek(0, STREAM_HEADER_BYTES), STREAM_MAGIC));
    while (isOurs && !this.format && (await this.next()));
    if (this.format) return this;
    throw new Failure(
      'file-damaged',
      `What came in on ${this.name} is not a v4l2-ctl stream`,
      'send it with "v4l2-ctl --stream-mmap --stream-to-host"',
    );
  }

  async *frames(stop: AbortSignal): AsyncGenerator<Delivery> {
    stop.addEventListener('abort', () => this.close());
    while (!stop.aborted) {
      const packet = await this.next();
      if (packet?.frame && this.format)
        yield { frame: this.frameOf(packet.frame, this.format), claim: this.format.claim };
      if (packet) continue;
      this.incoming.close();
      const incoming = await this.another?.accept();
      if (!incoming) return;
      this.incoming = incoming;
      await this.start();
    }
  }

  close(): void {
    this.incoming.close();
    this.another?.close();
  }

  private async next(): Promise<{ frame?: StreamFrame } | undefined> {
    this.incoming.forgetBefore(this.at);
    const packet = await this.incoming.parse((peek) => readPacket(peek, this.at, this.format));
    this.at = packet?.end ?? this.at;
    if (packet?.format) {
      this.format = packet.format;
      this.info = {
        kind: 'network',
        name: this.name,
        claim: packet.format.claim,
        sizeimage: packet.format.planes.map(({ sizeimage }) => sizeimage),
        findings: [],
      };
    }
    return packet;
  }

  private frameOf({ isFwht, field, flags, planes }: StreamFrame, format: StreamFormat): Frame {
    const sizes = planes.map(({ bytesused }) => bytesused);
    const data = this.buffer(sum(sizes));
    if (isFwht) {
      if (this.info.findings.length === 0) this.info = { ...this.info, findings: [LOSSY] };
      repack(this.decode(bareFrame(planes[0].data), format.claim), { data, planeSizes: sizes, reading: format.claim });
    } else
      planes.forEach((plane, index) =>
        expandRuns(
          plane.data,
          data.subarray(sum(sizes.slice(0, index))).subarray(0, sizes[index]),
          runLine(format, index),
        ),
      );
    return { ...bareFrame(data, this.sequence++, sizes), field, flags, timestamp: monotonicNow() };
  }
}

export const receive = (name: string, incoming: Incoming): Promise<LiveSource> => new Receiver(name, incoming).start();

export function parseAddress(text: string): { host: string; port: number } {
  const [, host, port] = /^(?:\[?(.*?)\]?:)?([^:]*)$/.exec(text) ?? [];
  return { host: host || '127.0.0.1', port: port ? wholeNumber(port, 'a port', 1, 65535) : DEFAULT_PORT };
}

async function serverAt(host: string, port: number): Promise<Server> {
  const server = createServer({ pauseOnConnect: true }).listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    throw new Failure(
      'busy',
      `Cannot listen on ${host}:${port} (${(error as NodeJS.ErrnoException).code})`,
      "choose a free port above 1023, and one of this machine's addresses",
    );
  }
}

/** Resolves when a sender has said its format. With `staysOpen`, another may follow when it goes. */
export async function listen(address: string, staysOpen: boolean, stop?: AbortSignal): Promise<LiveSource> {
  const { host, port } = parseAddress(address);
  const server = await serverAt(host, port);
  const waiting = new Array<Incoming>();
  const all = new Set<Incoming>();
  let wake = (): void => undefined;
  server.maxConnections = 4;
  server.on('connection', (socket) => {
    const incoming = new Incoming(streamSupply(socket));
    socket.on('error', () => undefined).on('close', () => all.delete(incoming));
    waiting.push(incoming);
    all.add(incoming);
    wake();
  });
  const close = (): void => {
    server.close();
    for (const incoming of all) incoming.close();
    wake();
  };
  const accept = async (): Promise<Incoming | undefined> => {
    while (server.listening && waiting.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    return server.listening ? waiting.shift() : undefined;
  };
  stop?.addEventListener('abort', close);
  for (let incoming; (incoming = await accept());) {
    // Something that connects and says nothing, like a port check, is not the sender.
    if ((await incoming.parse((peek) => peek(0, 1))).length === 0) continue;
    const another = { accept: staysOpen ? accept : () => Promise.resolve(undefined), close };
    return new Receiver(`${host}:${port}`, incoming, another).start().catch((error: unknown) => {
      close();
      throw error;
    });
  }
  throw new Failure(
    'no-frames',
    `Nothing was sent to ${host}:${port}`,
    `run "v4l2-ctl --stream-mmap --stream-to-host HOST:${port}" on the board`,
  );
}
