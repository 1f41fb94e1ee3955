/** Which stored row each row of the picture shows, for every `v4l2_field` and way of viewing it. */
import type { FieldView } from '../model/reading';
import { Field } from '../model/v4l2-names';

export interface RowMap {
  readonly height: number;
  storedRow(y: number): number;
  /** The picture rows that show a stored row. */
  shownRows(stored: number): number[];
}

const rowMap = (height: number, storedRow: (y: number) => number): RowMap => ({
  height,
  storedRow,
  shownRows: (stored) => Array.from({ length: height }, (_, y) => y).filter((y) => storedRow(y) === stored),
});

export const holdsOneField = (field: number | undefined): boolean =>
  field === Field.top || field === Field.bottom || field === Field.alternate;

export function rowMapOf(rows: number, field: number | undefined, view: FieldView = 'weave'): RowMap {
  const identity = { height: rows, storedRow: (y: number) => y, shownRows: (stored: number) => [stored] };
  if (holdsOneField(field)) return view === 'bob' ? rowMap(2 * rows, (y) => y >> 1) : identity;

  const topRows = (rows + 1) >> 1;
  const bottomRows = rows >> 1;
  let woven = identity.storedRow;
  if (field === Field.seqTb) woven = (y) => (y >> 1) + (y & 1 ? topRows : 0);
  else if (field === Field.seqBt) woven = (y) => (y >> 1) + (y & 1 ? 0 : bottomRows);
  else if (view === 'weave') return identity;

  if (view === 'weave' || rows === 1) return rowMap(rows, woven);
  if (view === 'top') return rowMap(topRows, (y) => woven(2 * y));
  if (view === 'bottom') return rowMap(bottomRows, (y) => woven(2 * y + 1));
  const bottomFirst = field === Field.seqBt || field === Field.interlacedBt;
  return rowMap(rows, (y) => woven(bottomFirst ? Math.min(y | 1, 2 * bottomRows - 1) : y & ~1));
}
