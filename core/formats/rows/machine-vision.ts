/** The packings of machine-vision cameras, under GenICam's names. Neither is MIPI's. */
import { lazy, type LazyRow } from '../define';
import { BAYER_ORDERS, MOSAIC, type BayerOrder } from '../format';
import { bitStream, gigePacked } from '../packing';

function packings(stem: string, component: string, bayerOrder?: BayerOrder): LazyRow[] {
  const stream = (bits: number, count: number): LazyRow =>
    lazy(`${stem}${bits}p`, () => [bitStream(`${component}${bits}`.repeat(count), count)], { bayerOrder });
  const pairs = (bits: 10 | 12): LazyRow =>
    lazy(`${stem}${bits}Packed`, () => [gigePacked(component, bits)], { bayerOrder });
  return [stream(10, 4), stream(12, 2), stream(14, 4), pairs(10), pairs(12)];
}

export const MACHINE_VISION_ROWS: readonly LazyRow[] = [
  ...packings('Mono', 'Y'),
  ...BAYER_ORDERS.flatMap((order) => packings(`Bayer${order.slice(0, 2)}`, MOSAIC, order)),
];
