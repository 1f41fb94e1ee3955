// The faults that a camera shows at the moment. README.md says what each does.
import { HANG, Reason, Stall } from './requests.mjs';

/** Each fault's value when none is given. For those that spoil frames, it is N in "every Nth frame". */
const DEFAULTS = {
  'lose-packets': 1,
  'error-bit': 1,
  truncate: 1,
  'extra-bytes': 1,
  'skip-frames': 2,
  'no-huffman': 1,
  'stuck-fid': true,
  'no-eof': true,
  'no-timestamps': true,
  freeze: true,
  silent: true,
  'low-light': 125,
  'payload-size': 3072,
  'refuse-alternate': true,
  stall: 'brightness',
  hang: 'brightness',
};

export class Faults {
  #active = new Map();

  constructor(words) {
    this.set(words);
  }

  /** Replaces the faults by those in `words`, each NAME or NAME=VALUE. */
  set(words) {
    this.#active = new Map(words.map(parse));
  }

  has(name) {
    return this.#active.has(name);
  }

  value(name) {
    return this.#active.get(name);
  }

  /** Whether the fault spoils the frame with this number. */
  strikes(name, number) {
    return this.has(name) && (number + 1) % this.value(name) === 0;
  }

  /** HANG or a Stall, if requests for this control are to fail. */
  refusalOf(control) {
    if (this.value('hang') === control) return HANG;
    const [stalled, reason = 'unknown'] = this.value('stall')?.split(':') ?? [];
    return stalled === control ? new Stall(Reason[reason]) : undefined;
  }
}

function parse(word) {
  const [name, text] = word.split('=');
  if (!Object.hasOwn(DEFAULTS, name))
    throw new Error(`no fault "${name}"; there are: ${Object.keys(DEFAULTS).join(' ')}`);
  if (text === undefined) return [name, DEFAULTS[name]];
  if (typeof DEFAULTS[name] === 'boolean') throw new Error(`${name} takes no value`);
  if (typeof DEFAULTS[name] === 'number') {
    if (!/^\d+$/.test(text)) throw new Error(`${name} takes a whole number`);
    return [name, Number(text)];
  }
  const reason = text.split(':')[1];
  if (reason && !Object.hasOwn(Reason, reason)) throw new Error(`the reasons are: ${Object.keys(Reason).join(' ')}`);
  return [name, text];
}
