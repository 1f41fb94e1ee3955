/** Sizes that sensors, screens and codecs have. They break ties; a picture of any other size is found as well. */

const COMMON = `160x120 176x144 320x240 352x288 640x360 640x480 720x480 720x576 800x600 1024x768 1280x720 1280x960 1280x1024
  1600x1200 1920x1080 2592x1944 3840x2160 256x256 512x512 80x60`;

const OTHERS = `32x24 64x64 96x96 128x96 128x128 128x160 160x128 206x156 208x156 224x172 224x224 240x135 240x180 240x176 240x240 256x192 256x384
  320x180 320x200 320x256 320x288 320x320 324x244 324x324 336x256 352x240 384x288 400x296 400x300 416x240 424x240 480x272 480x320 480x360
  512x424 640x400 640x512 640x576 640x640 648x488 704x480 704x576 720x540 728x544 752x480 768x512 768x576 800x480 832x480 848x480 854x480
  864x480 960x540 960x720 1024x576 1024x600 1024x1024 1280x800 1296x972 1332x990 1360x768 1366x768 1440x900 1440x1080 1456x1088 1536x864
  1600x900 1600x1300 1632x1224 1640x1232 1920x1200 1920x1280 1920x1440 1920x1536 1928x1208 1936x1096 1936x1100 1936x1216 1944x1096
  2028x1080 2028x1520 2048x1080 2048x1536 2048x2048 2304x1296 2304x1536 2448x2048 2560x1440 2560x1600 2560x1920 2592x1536 2688x1520
  2688x1944 3072x2048 3264x2448 3280x2464 3856x2180 3864x2192 4000x3000 4032x3024 4056x3040 4080x3072 4096x2160 4096x3072 4160x3120
  4208x3120 4608x2592 4608x3456 4656x3496 5472x3648 6000x4000 7680x4320 8000x6000`;

export interface Size {
  readonly width: number;
  readonly height: number;
}

function sizesIn(list: string, familiarity: number): (Size & { familiarity: number })[] {
  return list.split(/\s+/).flatMap((size) => {
    const [width, height] = size.split('x').map(Number);
    return [
      { width, height, familiarity },
      { width: height, height: width, familiarity: 0.6 * familiarity },
    ];
  });
}

export const KNOWN_SIZES = [...sizesIn(COMMON, 1), ...sizesIn(OTHERS, 0.75)];

const byWidth = new Map<number, typeof KNOWN_SIZES>();
for (const size of KNOWN_SIZES) byWidth.set(size.width, [...(byWidth.get(size.width) ?? []), size]);

export const knownHeights = (width: number): number[] => byWidth.get(width)?.map(({ height }) => height) ?? [];

/** 1 for the commonest sizes, and 0 for one that is not listed. A height rounded up to 16 or 32 counts for less. */
export function familiarityOf(width: number, height: number): number {
  let most = 0;
  for (const known of byWidth.get(width) ?? []) {
    const spare = height - known.height;
    const isRoundedUp = spare > 0 && spare < Math.min(32, height & -height) && height % 16 === 0;
    if (spare === 0 || isRoundedUp) most = Math.max(most, known.familiarity * (isRoundedUp ? 0.6 : 1));
  }
  return most;
}
