import { expect, test } from 'vitest';
import { parseHexBytes, parseUnitSetting } from '../../../core/usb/unit-controls';

test('bytes for an extension unit are taken as typed, or not at all', () => {
  for (const text of ['2c01', '2C 01', '2c:01', '0x2c, 0x01']) expect([...parseHexBytes(text)]).toEqual([0x2c, 1]);
  for (const text of ['', '1', '2c1', '2 c01', '0x012c', '-1', 'zz', '2c,'])
    expect(() => parseHexBytes(text), text).toThrow(/^"/);
  for (const text of ['xu.4=01', 'xu.4.2', 'xu.0x4.2=01'])
    expect(() => parseUnitSetting(text)).toThrow(/write it like/);
});
