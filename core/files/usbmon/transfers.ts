/** Finds the payloads in one endpoint's events. */
import { clamp } from '../../common/numbers';
import { SHORTEST_HEADER, USUAL_HEADER } from '../../usb/payload';
import { isInFrame, type Assembler } from './assembler';
import { isCancelled, type IsochronousPacket, type UsbEvent } from './events';
import { headerAt, isShortTransfer, startsWithHeader, type Header } from './recognise';

const MOST_PENDING = 256;
const MOST_OVERTAKINGS = 2;

export interface TransferState {
  /** Submitted and not yet back, oldest first. */
  pending: readonly { readonly id: number; readonly length: number; readonly overtaken: number }[];
  /** The largest size that a bulk request is known to have had. */
  largestRequest: number;
  last?: Header;
  /** The bulk payload under way. Its size so far is not known where the capture lacks some of it. */
  payload?: { readonly header?: Header; readonly bytes?: number };
}

/** A capture that has not shown the stream's start may begin inside a payload. */
export const firstTransferState = (isAtStart: boolean): TransferState => ({
  pending: [],
  largestRequest: 0,
  payload: isAtStart ? undefined : {},
});

export class Transfers {
  constructor(
    public state: TransferState,
    private readonly frames: Assembler,
  ) {}

  add(event: UsbEvent): void {
    const asked = this.follow(event);
    if (event.kind !== 'complete') return;
    if (event.transfer === 'bulk') this.addBulk(event, asked);
    else this.addIsochronous(event);
  }

  /** Notices events that were dropped while usbmon's buffer was full. Gives the size of the request that one answers. */
  private follow(event: UsbEvent): number | undefined {
    const { state } = this;
    const { id, kind, length } = event;
    // Some tools blank the ids, which are kernel addresses.
    const position = id === 0 ? -1 : state.pending.findIndex((request) => request.id === id);
    const asked = position < 0 ? undefined : state.pending[position].length;
    state.pending = state.pending.filter((_, index) => index !== position);
    state.largestRequest = Math.max(state.largestRequest, length);
    if (kind === 'submit') {
      // It could not be made again unless it had come back.
      if (position >= 0) this.loseTrack();
      state.pending = [...state.pending.slice(1 - MOST_PENDING), { id, length, overtaken: 0 }];
    } else if (kind === 'complete' && position > 0 && !isCancelled(event)) this.overtake(position);
    return asked;
  }

  /** Requests come back in order, but two that a driver's threads make at once may be logged the other way round. */
  private overtake(count: number): void {
    const { state } = this;
    const all = state.pending.map((each, index) => (index < count ? { ...each, overtaken: each.overtaken + 1 } : each));
    state.pending = all.filter(({ overtaken }) => overtaken <= MOST_OVERTAKINGS);
    this.frames.doubtEvents();
    state.payload = { header: state.payload?.header };
    if (state.pending.length < all.length) this.loseTrack();
  }

  private loseTrack(): void {
    this.frames.unseenEvents();
    this.state.payload = {};
  }

  private addIsochronous(event: UsbEvent): void {
    const { frames } = this;
    const isMeant = !isCancelled(event);
    for (const packet of event.packets) {
      if (packet.status === 0) this.addPacket(event, packet);
      else if (isMeant) frames.fault({ kind: 'bus-error', errno: Math.abs(packet.status) });
    }
    if (event.lacksPackets && isMeant) frames.unseenEvents();
  }

  private addPacket({ data, dataOffset, time }: UsbEvent, { offset, length }: IsochronousPacket): void {
    const { frames } = this;
    if (length === 0) return;
    const captured = clamp(data.length - offset, 0, length);
    if (lacksHeader(data, offset, captured, length)) {
      frames.unseenPayload(length - (this.state.last?.length ?? USUAL_HEADER), time);
      return;
    }
    const header = this.begin(data, offset, length, time);
    if (!header) return;
    frames.data(dataOffset + offset + header.length, length - header.length, captured - header.length, time);
    frames.endPayload(header.flags, length - header.length);
  }

  /** Undefined for a payload that must be skipped. */
  private begin(data: Uint8Array, at: number, length: number, time: number): Header | undefined {
    const { frames } = this;
    if (data[at] < SHORTEST_HEADER || data[at] > length) {
      // Between frames, one with no room for data has cost nothing.
      if (isInFrame(frames.state) || length > USUAL_HEADER) frames.fault({ kind: 'bad-header', length });
      return undefined;
    }
    const header = headerAt(data, at);
    this.state.last = header;
    frames.header(data, at, length - header.length, time);
    return header;
  }

  private addBulk(event: UsbEvent, asked: number | undefined): void {
    const { state, frames } = this;
    const { data, dataOffset, length, status, time } = event;
    if (status !== 0 && !isCancelled(event)) {
      frames.fault({ kind: 'bus-error', errno: Math.abs(status) });
      state.payload = { header: state.payload?.header };
      return;
    }
    const committed = frames.state.commit?.payloadBytes;
    const isCounted = committed && state.payload?.bytes !== undefined;
    if (state.payload && !isCounted && startsWithHeader(data, state.last)) this.endPayload();
    const captured = Math.min(data.length, length);
    if (state.payload) {
      const { header, bytes } = state.payload;
      // Where the header was bad, the driver skips the whole payload.
      if (header || (bytes === undefined && isInFrame(frames.state))) frames.data(dataOffset, length, captured, time);
      state.payload = { header, bytes: bytes === undefined ? undefined : bytes + length };
    } else if (length > 0 && lacksHeader(data, 0, captured, length)) {
      this.loseTrack();
    } else if (length > 0) {
      const header = this.begin(data, 0, length, time);
      if (header) frames.data(dataOffset + header.length, length - header.length, captured - header.length, time);
      state.payload = { header, bytes: length };
    }
    // A request that was taken back is short whatever the camera had left to send.
    const isShort = asked === undefined ? isShortTransfer(length, state.largestRequest) : length < asked;
    const isFull = committed && (state.payload?.bytes ?? 0) >= committed;
    if (isFull || (isShort && status === 0)) this.endPayload();
  }

  private endPayload(): void {
    const { header, bytes = 0 } = this.state.payload ?? {};
    this.state.payload = undefined;
    if (header) this.frames.endPayload(header.flags, bytes - header.length);
  }
}

/** Whether the capture, not the camera, cut a payload inside its header. */
const lacksHeader = (data: Uint8Array, at: number, captured: number, length: number): boolean =>
  captured < length && (captured < SHORTEST_HEADER || captured < Math.min(data[at], length));
