/** Faults from public bug reports. Expected values are those that each report states. */
import { expect, test } from 'vitest';
import { amend } from '../../../core/model/amend';
import { soundClaim } from '../../../core/diagnosis/reports/claim';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { probe } from '../../../core/analysis/probe';
import { bareFrame } from '../../../core/model/frame';
import { pixelAt } from '../../support/pixels';
import { decoded, rasterFrom } from '../../support/samples';
import { filled } from '../../support/scenes';

const findings = (data, reading) => frameFindings(bareFrame(data), reading);

test.for([
  [512, 384],
  [720, 576],
])('a tight YUYV frame of %ix%i has no padding and no warning', ([width, height]) => {
  const { claim, findings: said } = soundClaim({ format: 'YUYV', width, height, strides: [2 * width] }, [
    2 * width * height,
  ]);
  const data = new Uint8Array(2 * width * height);
  expect([said, findings(data, claim), rasterFrom(data, claim).layout.planes[0].rowBytes]).toEqual([[], [], 2 * width]);
});

test('a wrong stride is used first, and the one that fits is offered', () => {
  const claim = { format: 'RGB3', width: 624, height: 480, strides: [1872] };
  const data = filled(921600, (at) => (at % 1920 >= 300 && at % 1920 < 303 ? 255 : 0));
  const [{ message, mend }] = findings(data, claim);
  expect(message).toMatch(/23,040 bytes larger.*stride of 1920 fits exactly/);
  expect([claim, amend(claim, mend)].map((reading) => pixelAt(decoded(data, reading), 100, 479)[0])).toEqual([0, 255]);
});

test('a height padded to 1088 is offered, and gives a clean picture', () => {
  const tight = { format: 'NV12', width: 1920, height: 1080 };
  const data = filled(3133440, (at) => (at < 2073600 ? 126 : at >= 2088960 && at < 3125760 ? 128 : 0));
  expect(findings(data, tight)[0]).toMatchObject({
    message: expect.stringMatching(/23,040 bytes larger.*1088/),
    mend: { paddedHeight: 1088 },
  });
  for (const mend of [{ paddedHeight: 1088 }, { offsets: [0, 2088960] }])
    expect(pixelAt(decoded(data, { ...tight, ...mend }), 5, 0)).toEqual([128, 128, 128]);
});

test('a stride of zero is the smallest valid one, with a note, except for MJPG', () => {
  const claimOf = (format, strides) => soundClaim({ format, width: 640, height: 480, strides });
  expect(claimOf('NM12', [640, 0])).toMatchObject({
    claim: { strides: [640, 640] },
    findings: [{ code: 'zero-stride' }],
  });
  expect(claimOf('YUYV', [0])).toMatchObject({ claim: { strides: [1280] }, findings: [{ code: 'zero-stride' }] });
  expect(claimOf('MJPG', [0]).findings).toEqual([]);
  expect(claimOf('YUYV', [640]).findings).toMatchObject([{ code: 'impossible-stride' }]);
});

test('bytes up to a whole page are trailing data, and move no plane', () => {
  const [data, reading] = [new Uint8Array(3112960), { format: 'YV12', width: 1920, height: 1080 }];
  expect(probe(rasterFrom(data, reading), 0, 0).samples.map(({ offset }) => offset)).toEqual([0, 2592000, 2073600]);
  expect(findings(data, reading)).toMatchObject([
    { severity: 'note', code: 'trailing-data', message: expect.stringContaining('2,560') },
  ]);
});
