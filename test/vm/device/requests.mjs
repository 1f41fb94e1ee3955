// The vocabulary of UVC's control requests.

export const Request = {
  set: 0x01,
  current: 0x81,
  min: 0x82,
  max: 0x83,
  step: 0x84,
  length: 0x85,
  info: 0x86,
  default: 0x87,
};

/** What a camera gives as its reason after a stall. uvcvideo turns each into another errno. */
export const Reason = {
  none: 0,
  'not-ready': 1,
  'wrong-state': 2,
  power: 3,
  'out-of-range': 4,
  'invalid-unit': 5,
  'invalid-control': 6,
  'invalid-request': 7,
  'invalid-value': 8,
  unknown: 0xff,
};

/** The outcome of a refused request. */
export class Stall {
  constructor(reason) {
    this.reason = reason;
  }
}

/** The outcome of a request that is never answered. */
export const HANG = Symbol('hang');

/** The outcome of a request that returns no data. */
export const DONE = Buffer.alloc(0);
