import type { IoctlRecord } from '../../core/model/source';

interface Entry {
  readonly order: number;
  readonly name: string;
  readonly argument: unknown;
  readonly result: unknown;
  readonly milliseconds: number;
}

/** Calls that come by the hundred. They have a short list of their own, so that they never push the others out. */
const ROUTINE = /QBUF|ENUM|QUERYBUF|QUERYMENU|QUERY.*CTRL|G_(?!FMT)|EVENT/;
const KEPT = { routine: 40, other: 300 };

/** Leaves out what is zero or empty, which is most of a struct. */
function brief(value: unknown): string {
  if (typeof value !== 'object' || value === null) return value ? String(value) : '';
  const parts = Object.entries(value)
    .slice(0, 32)
    .map(([name, member]) => [name, brief(member)])
    .filter(([, text]) => text && text !== '0x00000000');
  return parts.length
    ? `{${parts.map(([name, text]) => (Array.isArray(value) ? text : `${name}: ${text}`)).join(', ')}}`
    : '';
}

/** Of a format's union, only the member that its buffer type selects means anything. */
function selected(value: unknown): unknown {
  const { type, fmt } = Object(value) as { type?: number; fmt?: { pix?: unknown; pix_mp?: unknown } };
  return fmt ? { type, fmt: type === 1 ? fmt.pix : fmt.pix_mp } : value;
}

export class IoctlLog {
  private readonly entries = { routine: new Array<Entry>(), other: new Array<Entry>() };
  private count = 0;

  add(name: string, argument: unknown, result: unknown, milliseconds: number): void {
    const isFault = typeof result === 'string' && !['EAGAIN', 'ENOENT'].includes(result) && name.endsWith('QBUF');
    const kind = ROUTINE.test(name) && !isFault ? 'routine' : 'other';
    if (this.entries[kind].push({ order: this.count++, name, argument, result, milliseconds }) > KEPT[kind])
      this.entries[kind].shift();
  }

  records(): IoctlRecord[] {
    const { routine, other } = this.entries;
    return [
      ...routine.map((entry) => ({ ...entry, isRoutine: true })),
      ...other.map((entry) => ({ ...entry, isRoutine: false })),
    ]
      .sort((a, b) => a.order - b.order)
      .map(({ name, argument, result, milliseconds, isRoutine }) => ({
        isRoutine,
        name,
        argument: brief(selected(argument)),
        result: brief(selected(result)) || '0',
        milliseconds,
      }));
  }
}
