/** Data goes to standard output; messages and progress go to standard error. */
import type { Finding } from '../../core/finding';
import { flagsOf } from '../../core/reading-flags';

/** Names from devices and files stay text: they cannot move the cursor or change colours. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\ufffd');

export const print = (text: string): unknown => process.stdout.write(`${printable(text)}\n`);
export const printJson = (value: unknown): unknown => process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);

const CLEAR_LINE = process.stderr.isTTY ? '\r\x1b[K' : '';

export const say = (text: string): unknown => process.stderr.write(`${CLEAR_LINE}${printable(text)}\n`);

let lastProgress = 0;

/** A line that rewrites itself a few times a second, on a terminal only. */
export function progress(text: () => string): void {
  if (!CLEAR_LINE || performance.now() - lastProgress < 250) return;
  lastProgress = performance.now();
  process.stderr.write(CLEAR_LINE + text().slice(0, (process.stderr.columns || 80) - 1));
}

export const endProgress = (): unknown => process.stderr.write(CLEAR_LINE);

export function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => String(cell).replaceAll('\n', ' ')));
  const widths = cells[0]?.map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0))) ?? [];
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function findingText({ severity, message, confidence, mend }: Finding): string {
  return `${severity}${confidence ? ` (${confidence})` : ''}: ${message}${mend ? ` Try: ${flagsOf(mend).join(' ')}` : ''}`;
}

export const findingJson = ({ mend, ...found }: Finding): object => ({ ...found, fix: flagsOf(mend ?? {}) });

/** Says each kind of finding once, however many frames have it. */
export function findingReporter(): (index: number, found: Finding) => void {
  const said = new Set<string>();
  return (index, found) => {
    if (found.severity === 'note' || said.has(found.code)) return;
    said.add(found.code);
    say(`Frame ${index}, ${findingText(found)}`);
  };
}
