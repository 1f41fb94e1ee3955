/** The formats that are tried on a frame whose size is known and whose format is in doubt. */

/** One format of each family, with how much less common it is, and twins that bytes cannot tell from it. */
// prettier-ignore
export const FAMILIES: readonly (readonly [id: string, rarity: number, ...twins: string[]])[] = [
  ['YUYV', 0, 'YVYU'], ['UYVY', 0, 'VYUY'], ['NV12', 0, 'NV21'], ['YU12', 0, 'YV12'], ['NV16', 0.5, 'NV61'], ['422P', 0.5, 'YM61'],
  ['NV24', 1, 'NV42'], ['YM24', 1, 'YM42'], ['411P', 1.5], ['YUV9', 1.5, 'YVU9'], ['P010', 0.5], ['P012', 1], ['yuv420p10le', 1],
  ['yuv422p10le', 1.5], ['Y210', 1], ['RGB3', 0, 'BGR3'], ['XR24', 0, 'XB24'], ['BX24', 0.5, 'RX24'], ['RGBP', 0], ['RGBR', 1], ['XR15', 1],
  ['RGB6', 1, 'BGR6'], ['GREY', 0], ['Y10 ', 0], ['Y12 ', 0.2], ['Y14 ', 0.4], ['Y16 ', 0.6], ['Y16 -BE', 1], ['Y10P', 1], ['Y12P', 1],
  ['RGGB', 0], ['RG10', 0], ['RG12', 0.2], ['RG14', 0.4], ['RG16', 0.6], ['pRAA', 0], ['pRCC', 0.5], ['pREE', 1],
];
