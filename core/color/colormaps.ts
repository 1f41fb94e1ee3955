/**
 * Colour maps for grey data, each as evenly spaced points of its published table. Inferno, magma, plasma and viridis
 * are by Nathaniel Smith, Stéfan van der Walt and Eric Firing (CC0). Turbo is by Anton Mikhailov (© Google, Apache-2.0).
 */
import { clamp } from '../common/numbers';
import type { Colormap } from '../model/reading';
import { mapVector, type Vector } from './matrix';

/** `noData` is a colour that the map lacks: black, unless the map starts there. */
const MAPS: Record<Colormap, { readonly noData: string; readonly points: string }> = {
  grey: { noData: '1c2f7a', points: '000000 ffffff' },
  turbo: {
    noData: '000000',
    points: `
      30123b 392a73 4040a1 4456c7 466be3 467ff6 4293ff 37a7fa 29bbec 1dcdd8 18dcc3
      1ee8b0 31f299 4cf97e 6bfd64 8aff4d a3fd3c b8f735 cced34 dee037 edd03a f8c03a
      fdae35 fe982c fb8022 f56817 ec520f e04009 d23105 c02302 ac1701 950d01 7a0403`,
  },
  inferno: {
    noData: '4a6670',
    points: `
      000004 040312 0b0724 150b37 210c4a 2e0a5a 3c0965 4a0c6b 57106d 63146e 70196e
      7d1e6d 89226a 962766 a32b61 af315c bb3755 c63e4d d14644 db4f3b e35932 eb6528
      f1711e f67f14 f98d0a fb9c06 fcab0f fbba1f f9ca32 f5d949 f2e865 f3f586 fcffa4`,
  },
  magma: {
    noData: '4a6670',
    points: `
      000004 030311 0a0822 130d33 1d1146 28115a 36106a 430f76 50127c 5d177f 691c81
      762181 822681 8f2a81 9c2e7f a9327d b63779 c33b75 cf4170 db486a e65163 ee5c5e
      f5695c f9785d fb8761 fd9668 fea571 feb47b fec387 fed194 fde0a2 fceeb0 fcfdbf`,
  },
  plasma: {
    noData: '000000',
    points: `
      0d0887 220690 310596 3f049c 4c02a1 5901a5 6600a7 7201a8 7e03a8 8909a6 9511a2
      9f1a9c a92396 b22c8e bb3587 c33e80 cb4778 d25071 d9596a e06263 e66c5c eb7555
      f07f4f f48a48 f89441 fb9f3a fdab33 feb72d fdc328 fcd025 f9dd25 f5eb27 f0f921`,
  },
  viridis: {
    noData: '000000',
    points: `
      440154 470d60 48186a 482374 472d7b 453681 424086 3f4989 3b528b 375a8d 33638d
      2f6a8e 2c728e 297a8e 26818e 23898e 21908c 1f988b 1f9f88 21a685 28ae80 31b57b
      3ebc74 4cc26c 5dc963 6ece58 82d34c 96d83f abdc32 c0df24 d5e21a eae51a fde725`,
  },
};

const colorFromHex = (digits: string): Vector =>
  mapVector([0, 2, 4], (at) => parseInt(digits.slice(at, at + 2), 16) / 255);

export const noDataColor = (name: Colormap): Vector => colorFromHex(MAPS[name].noData);

export const pointsOf = (name: Colormap): Vector[] => MAPS[name].points.trim().split(/\s+/).map(colorFromHex);

/** From a level in 0…1 to R'G'B'. */
export function colormapOf(name: Colormap): (level: number) => Vector {
  const points = pointsOf(name);
  const steps = points.length - 1;
  return (level) => {
    const place = clamp(level, 0, 1) * steps;
    const below = Math.min(steps - 1, Math.floor(place));
    return mapVector(points[below], (value, index) => value + (points[below + 1][index] - value) * (place - below));
  };
}
