/** Data goes to standard output; messages and progress go to standard error. */
import { sentence, type Problem } from '../../core/model/failure';
import { causeText, type Finding } from '../../core/model/finding';
import { flagsOf } from '../../core/model/reading-flags';

export { findingJson } from '../../core/model/finding-json';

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

/** One of a few slow steps. It replaces the last on a terminal, and has a line of its own in a log. */
export function step(text: string): void {
  process.stderr.write(`${CLEAR_LINE}${printable(text)}${CLEAR_LINE ? '' : '\n'}`);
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

/** Indented lines, to go under a finding's message. */
function adviceLines(found: Finding): string[] {
  const cause = causeText(found);
  const remedies = (found.remedies ?? []).flatMap(({ text, command }, index) => [
    `  ${index === 0 ? 'Try:  ' : '  or  '} ${text}`,
    ...(command ? [`           $ ${command}`] : []),
  ]);
  // The flags in the message say it all.
  return cause && found.cause !== 'reading' ? [`  Cause: ${cause}`, ...remedies] : remedies;
}

export function findingText(found: Finding): string {
  const { severity, message, confidence, mend } = found;
  const label = confidence ? `${severity} (${confidence})` : severity;
  const flags = mend ? ` Try: ${flagsOf(mend).join(' ')}` : '';
  return [`${label}: ${message}${flags}`, ...adviceLines(found)].join('\n');
}

export function problemText(problem: Problem): string {
  const found = problem.finding;
  if (!found || (found.remedies?.length === 1 && !found.remedies[0].command)) return sentence(problem);
  return [found.message, ...adviceLines(found)].join('\n');
}

/** Says each kind of finding once, however many frames have it. */
export function findingReporter(whose = ''): (index: number, found: Finding) => void {
  const said = new Set<string>();
  return (index, found) => {
    if (found.severity === 'note' || said.has(found.code)) return;
    said.add(found.code);
    say(`Frame ${index}${whose}, ${findingText(found)}`);
  };
}
