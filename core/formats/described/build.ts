/** Makes the format that a description describes, or says why there can be none. */
import { lcm } from '../../common/numbers';
import { tiled } from '../arrangements';
import { raw } from '../define';
import { BAYER_ORDERS, MOSAIC, type Plane, type RawFormat } from '../format';
import {
  badLayout,
  descriptionText,
  hasFields,
  hasWords,
  SUBSAMPLING_NAMES,
  SUBSAMPLINGS,
  type Description,
} from './description';
import { fieldsIn, lettersIn, type Bytes } from './units';

const MOST_LETTERS = 24;
const MODELS = ['Y', 'UVY', 'BGR'];

const lettersOf = (plane: string): string => plane.replace(/[^YUVRGBA]/g, '');
const isChroma = (name: string): boolean => name === 'U' || name === 'V';

/** Whether some chroma has a plane with no luma, so that only a subsampling can say how much there is. */
export const needsSubsampling = (planes: readonly string[]): boolean =>
  planes.some((plane) => /^[UV]+$/.test(lettersOf(plane)));

function checkComponents(planes: readonly string[]): void {
  const names = planes.flatMap((plane) => [...new Set(lettersOf(plane))]);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) throw badLayout(`${twice} is in two planes`, 'put each component in one plane');
  if (planes.some((plane) => lettersOf(plane) === '')) {
    throw badLayout('A plane has only padding', 'leave it out, and place the others with --offset');
  }
  if (planes.some((plane) => plane.replace(/[\d.]/g, '').length > MOST_LETTERS)) {
    throw badLayout('A plane lists too many samples', `give the smallest group that repeats, ${MOST_LETTERS} at most`);
  }
  const colors = names.filter((name) => name !== 'A');
  if (!MODELS.includes(colors.toSorted().join(''))) {
    const remedy = 'give Y alone, or Y, U and V, or R, G and B, with A if there is alpha';
    throw badLayout(`${names.join(', ')} cannot make a picture`, remedy);
  }
}

function checkOptions(description: Description, bits: number): void {
  const { planes, subsampling, sampleType, packing = 'low', bigEndian } = description;
  const hasChroma = planes.some((plane) => plane.includes('U'));
  if (subsampling && !hasChroma) throw badLayout(`There is no chroma for ${subsampling} to apply to`, 'leave it out');
  if (!subsampling && needsSubsampling(planes)) {
    const remedy = `add one of ${SUBSAMPLING_NAMES.join(', ')}, like ${planes.join('+')},420`;
    throw badLayout('The layout does not say how the chroma is subsampled', remedy);
  }
  if (hasFields(description) && (description.bits !== undefined || description.packing || sampleType)) {
    throw badLayout('Fields give their own depth and packing', 'leave out either their numbers or those options');
  }
  if (bigEndian && !hasWords(packing)) {
    throw badLayout(`The ${packing} packing has no words, so it has no byte order`, 'leave out be');
  }
  if (sampleType) {
    const depths = sampleType === 'float' ? [16, 32, 64] : [8, 16, 32];
    if (!depths.includes(bits) || packing !== 'low') {
      const remedy = `give ${depths.join('bit, ')}bit, and no packing`;
      throw badLayout(`A ${sampleType} sample fills a word of its own`, remedy);
    }
  } else if (bits < 1 || bits > 32) throw badLayout(`A sample cannot have ${bits} bits`, 'give 1 to 32, or add float');
  if (hasChroma && (sampleType || bits > 16)) {
    throw badLayout("Y'CbCr samples are unsigned, and have 16 bits at most", 'change the depth or the components');
  }
}

/** Finds the pixels that a group covers, from the number of its samples. */
function covering(bytes: Bytes, text: string, { subsampling = '444' }: Description): Plane {
  const names = bytes.samples.map(({ component }) => component);
  const countOf = (name: string): number => names.filter((other) => other === name).length;
  const fullCounts = new Set(names.filter((name) => !isChroma(name)).map(countOf));
  const chromaCounts = new Set(names.filter(isChroma).map(countOf));
  const [pixels] = fullCounts;
  const [chroma] = chromaCounts;
  const isEven = fullCounts.size <= 1 && chromaCounts.size <= 1;
  if (isEven && fullCounts.size === 0) {
    const [across, down] = SUBSAMPLINGS[subsampling];
    return { ...bytes, across: chroma * across, down };
  }
  if (isEven && (chromaCounts.size === 0 || [1, 2, 4].includes(pixels / chroma))) {
    return { ...bytes, across: pixels, down: 1 };
  }
  const remedy = 'give every pixel each of its samples, with a U and a V for each 1, 2 or 4 pixels';
  throw badLayout(`The samples of ${text} do not make whole pixels`, remedy);
}

function placed(plane: Plane, { tile, alignment }: Description): Plane {
  const arrangement = tile && tiled(...tile);
  const usual = lcm(alignment ?? 1, plane.usualAlignment ?? 1);
  return { ...plane, arrangement, usualAlignment: usual > 1 ? lcm(usual, tile?.[0] ?? 1) : undefined };
}

function checkChroma({ components }: RawFormat, { planes, subsampling }: Description): void {
  const found = components.filter(({ name }) => isChroma(name)).map(({ across, down }) => [across, down].join());
  if (subsampling && found.some((sampling) => sampling !== SUBSAMPLINGS[subsampling].join())) {
    const remedy = 'give the chroma planes of its own, like Y+UV, or leave the subsampling out';
    throw badLayout(`${planes.join('+')} does not hold ${subsampling} chroma`, remedy);
  }
}

/** A layout that some ecosystem names takes that name as its `id`. */
export function describedFormat(description: Description, id?: string): RawFormat {
  const { sampleType, packing = 'low', bigEndian = false } = description;
  const { bits = sampleType === 'float' ? 32 : 8 } = description;
  const bayerOrder = BAYER_ORDERS.find((order) => order === description.planes.join('+'));
  if (!bayerOrder) checkComponents(description.planes);
  checkOptions(description, bits);
  const planes = (bayerOrder ? [MOSAIC] : description.planes).map((text) => {
    const bytes = hasFields(description) ? fieldsIn(text, bigEndian) : lettersIn(text, bits, packing, bigEndian);
    return placed(covering(bytes, text, description), description);
  });
  const subsampling = needsSubsampling(description.planes) ? description.subsampling : undefined;
  const name = id ?? descriptionText({ ...description, subsampling });
  const format = raw(name, name, planes, { bayerOrder, sampleType });
  checkChroma(format, description);
  return format;
}
