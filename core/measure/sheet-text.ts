/** A sheet's tables as text and as CSV. Every cell is a number or one of our own words. */
import { hex } from '../common/numbers';
import type { Cell, Column, Table } from './sheet';

const USUAL_DIGITS = 2;

export function cellText(cell: Cell, { digits }: Column): string {
  if (cell === null) return '';
  if (typeof cell === 'string') return cell;
  if (typeof cell !== 'number') return `#${cell.map((value) => hex(Math.round(value), 2)).join('')}`;
  return cell.toFixed(digits ?? (Number.isInteger(cell) ? 0 : USUAL_DIGITS));
}

/** A spreadsheet would take words that start like flags for a formula. */
function csvField(cell: Cell, column: Column): string {
  if (typeof cell === 'number') return String(cell);
  const text = cellText(cell, column).replace(/^[=+\-@]/, ' $&');
  return /[",\n]|^ /.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function tableCsv({ columns, rows }: Table): string {
  const lines = [columns.map(({ name }) => name), ...rows].map((row) =>
    row.map((cell, place) => csvField(cell, columns[place])).join(),
  );
  return `${lines.join('\n')}\n`;
}
