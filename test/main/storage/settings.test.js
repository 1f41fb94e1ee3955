import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Settings } from '../../../main/storage/settings';
import { scratchFolder } from '../../support/samples';
import { FIXTURES, survives } from '../../support/damage';

test('damaged settings are set aside with a notice, and never lost', () => {
  const path = join(scratchFolder(), 'settings.json');
  return survives(readFileSync(join(FIXTURES, 'settings-v1.json')), 100, (data) => {
    writeFileSync(path, data);
    const { notice, current } = new Settings(path);
    expect(current.version).toBe(1);
    expect(readFileSync(notice ? /kept as (.*)\.$/.exec(notice)[1] : path).equals(data)).toBe(true);
  });
});
