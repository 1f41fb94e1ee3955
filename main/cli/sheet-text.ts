/** A measurement's result on the terminal. */
import { flagsOf } from '../../core/model/reading-flags';
import type { Sheet, Table } from '../../core/measure/sheet';
import { cellText } from '../../core/measure/sheet-text';
import { table } from './terminal';

const MOST_ROWS = 30;

function tableText({ title, columns, rows }: Table): string {
  const shown = rows.slice(0, MOST_ROWS).map((row) => row.map((cell, place) => cellText(cell, columns[place])));
  const rest = rows.length > MOST_ROWS ? [`… and ${rows.length - MOST_ROWS} more; --json and CSV have them all`] : [];
  return [title, table([columns.map(({ name }) => name), ...shown]), ...rest].join('\n');
}

export function sheetText({ figures, tables, offers = [] }: Sheet): string {
  const parts = [
    table(figures.map(({ label, value }) => [label, value])),
    ...tables.filter(({ rows }) => rows.length > 0).map(tableText),
    offers.map(({ text, changes }) => `To ${text}: ${flagsOf(changes).join(' ')}`).join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}
