/** A result as it is saved, alike by the command line and the window. */
import { findingJson } from '../model/finding-json';
import type { Measured } from './measurement';
import type { ListedMeasurement } from './measurements';
import type { Sheet } from './sheet';
import { tableCsv } from './sheet-text';

export const SAVED_KINDS = ['csv', 'json'] as const;
export type SavedKind = (typeof SAVED_KINDS)[number];

export interface MeasuredSource<Result = unknown> extends Measured<Result> {
  readonly frames: number;
}

/** Node's and the window's `Math.pow` differ in their last digits, and no measurement is good to more than these. */
const SAVED_DIGITS = 7;

function rounded<T>(data: T): T {
  const round = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(SAVED_DIGITS)) : value;
  return JSON.parse(JSON.stringify(data, round)) as T;
}

export function jsonOf({ method }: ListedMeasurement, { result, frames, findings }: MeasuredSource): object {
  return { frames, ...rounded(result as object), method, findings: findings.map(findingJson) };
}

export function savedText(kind: SavedKind, listed: ListedMeasurement, outcome: MeasuredSource, sheet: Sheet): string {
  return kind === 'json'
    ? `${JSON.stringify(jsonOf(listed, outcome), undefined, 2)}\n`
    : tableCsv(rounded(sheet.tables[0]));
}
