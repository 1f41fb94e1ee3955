/** Extension units in the `controls` command. */
import { counted, sum } from '../../core/common/numbers';
import { limitsText, parseUnitSetting, type UnitControl } from '../../core/usb/unit-controls';
import type { Handle } from '../../native/v4l2/device';
import { listUnits, readUnits, unitsOutOfReach, writeUnits } from '../../native/usb/units';
import { table } from './terminal';

export { isUnitSetting } from '../../core/usb/unit-controls';

const DIGITS_A_LINE = 32;

/** Writes `settings`, like `xu.4.2=2c01`. Gives those controls as they are afterwards, or with `readsAll` every one. */
export async function unitRows(handle: Handle, settings: readonly string[], readsAll: boolean): Promise<UnitControl[]> {
  if (settings.length === 0 && !readsAll) return [];
  const parsed = settings.map(parseUnitSetting);
  if (handle.kernel.remote) throw unitsOutOfReach();
  const units = listUnits(handle.path);
  await writeUnits(handle, units, parsed);
  return readUnits(handle, units, readsAll ? undefined : parsed);
}

function linesOf(control: UnitControl): string[][] {
  const { name, size, value, flags, problem } = control;
  const [first = '', ...rest] = value?.match(new RegExp(`.{1,${DIGITS_A_LINE}}`, 'g')) ?? [];
  const remarks = [limitsText(control), ...flags, problem].filter(Boolean).join('; ');
  return [
    ['', name, size === null ? '' : counted(size, 'byte'), first, remarks],
    ...rest.map((more) => ['', '', '', more, '']),
  ];
}

export function unitsText(rows: readonly UnitControl[]): string {
  const groups = [...new Set(rows.map(({ group }) => group))];
  return groups
    .map((group) => `${group}\n${table(rows.filter((row) => row.group === group).flatMap(linesOf))}`)
    .join('\n');
}

/** A sentence about the units that were not read, or about there being none to read. */
export function unitsHint(path: string, readsAll: boolean): string | undefined {
  const count = sum(listUnits(path).map(({ selectors }) => selectors.length));
  if (readsAll) return count === 0 ? `${path} has no controls in extension units.` : undefined;
  return count > 0
    ? `${path} has ${counted(count, 'vendor control')} in extension units; add --units to read them.`
    : undefined;
}
