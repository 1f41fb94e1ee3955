/** Ordinary samples in tiles, or with their planes woven together. */
import { banded, chunked, evenColumnsFirst, tiled, zTiled } from '../arrangements';
import { arranged, multi, planar, raw, semiPlanar } from '../define';
import type { Plane, RawFormat } from '../format';
import { bitStream, group, mediatekPacked } from '../packing';
import { packed10 } from './ycbcr';

const NV12 = semiPlanar('UV', 2, 2);
const I420 = planar('UV', 2, 2);
const WOVEN = { woven: 1.5 };
const AMPHION_10 = arranged([bitStream('>Y10Y10Y10Y10', 4), bitStream('>U10V10U10V10', 4, 2)], tiled(8, 128));

const mediatek10 = (lowBits: 'tiled' | 'raster'): Plane[] =>
  arranged([mediatekPacked(['Y'], 1, lowBits), mediatekPacked(['U', 'V'], 2, lowBits)], tiled(20, 32), tiled(20, 16));

/** Sunplus: signed bytes. Places are in half strides, within the six that a pair of rows takes. */
const sunplus = (upper: number, lower: number, cb: number, cr: number): Plane[] =>
  arranged(
    I420,
    banded(3, [{ strides: upper / 2 }, { strides: lower / 2 }]),
    banded(6, [{ strides: cb }]),
    banded(6, [{ strides: cr }]),
  );
const SUNPLUS = { ...WOVEN, signed: true };

const CITV = arranged(
  I420,
  banded(3, [{ strides: 0 }, { strides: 1, bytes: 1, step: 2 }]),
  banded(6, [{ strides: 2, bytes: 2, step: 4 }]),
  banded(6, [{ strides: 2, step: 4 }]),
);

const S920 = arranged(
  I420,
  chunked(128, 0, 192, { ...tiled(8, 8), strideUnit: 16 }),
  chunked(32, 128, 192, tiled(8, 4)),
  chunked(32, 160, 192, tiled(8, 4)),
);

export const REARRANGED_FORMATS: readonly RawFormat[] = [
  raw('VT12', 'NV12_4L4', arranged(NV12, tiled(4, 4))),
  raw('HM12', 'NV12_16L16', arranged(NV12, tiled(16, 16))),
  raw('ST12', 'NV12_32L32', arranged(NV12, tiled(32, 32))),
  raw('AT12', 'NV12_8L128', arranged(NV12, tiled(8, 128))),
  raw('VT15', 'NV15_4L4', arranged(packed10(2), tiled(5, 4))),
  raw('T010', 'P010_4L4', arranged(semiPlanar('UV', 2, 2, '*10X6'), tiled(8, 4))),
  raw('AX12-BE', 'NV12_10BE_8L128', AMPHION_10),
  multi('TM12', 'NV12MT', arranged(NV12, zTiled(64, 32))),
  multi('VM12', 'NV12MT_16X16', arranged(NV12, tiled(16, 16))),
  multi('NA12', 'NV12M_8L128', arranged(NV12, tiled(8, 128))),
  multi('NT12-BE', 'NV12M_10BE_8L128', AMPHION_10),
  multi('MM21', 'MM21', arranged(NV12, tiled(16, 32), tiled(16, 16))),
  // MediaTek's driver may count the stride in pixels.
  multi('MT2T', 'MT2110T', mediatek10('tiled'), { strideQuirk: 4 / 5 }),
  multi('MT2R', 'MT2110R', mediatek10('raster'), { strideQuirk: 4 / 5 }),

  raw('M420', 'M420', arranged(NV12, banded(3, [{ strides: 0 }, { strides: 1 }]), banded(3, [{ strides: 2 }])), WOVEN),
  raw('S501', 'SPCA501', sunplus(0, 3, 2, 5), SUNPLUS),
  raw('S505', 'SPCA505', sunplus(0, 2, 4, 5), SUNPLUS),
  raw('S508', 'SPCA508', sunplus(0, 4, 2, 3), SUNPLUS),
  raw('CITV', 'CIT_YYVYUY', CITV, WOVEN),
  raw('KONI', 'KONICA420', arranged(I420, chunked(256, 0, 384), chunked(64, 256, 384), chunked(64, 320, 384)), WOVEN),
  raw('S920', 'SN9C20X_I420', S920, WOVEN),
  raw('S680', 'STV0680', arranged([group('S')], evenColumnsFirst), { bayerOrder: 'RGGB' }),
];
