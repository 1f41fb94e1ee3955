/** The quickest path: the usual layouts of Y'CbCr, each of which has a kernel of its own. */
import { ycbcrMatrix } from '../color/models';
import { alphaRows } from './alpha-rows';
import type { Feed } from './feed';
import { packRecord } from './kernel-record';
import { FRACTION_BITS, YcbcrPlan } from './kernels/records';
import type { Job, RowPainter, RowSource } from './rows';
import type { Pointer, YcbcrKernel } from './scratch';
import { wordsOf, type Words } from './whole-words';

/** White, as the kernels count. */
export const ONE = 255 << FRACTION_BITS;

/** By each component's plane, pixels per sample, first word and step, with the earlier chroma first. */
const BYTE_KERNELS: Partial<Record<string, YcbcrKernel>> = {
  '0:1@0+2 0:2@1+4 0:2@3+4': 'lumaFirst',
  '0:1@1+2 0:2@0+4 0:2@2+4': 'chromaFirst',
  '0:1@0+1 1:2@0+2 1:2@1+2': 'semiPlanarBytes',
  '0:1@0+1 1:2@0+1 2:2@0+1': 'planarBytes',
  '0:1@0+1 1:1@0+1 2:1@0+1': 'fullBytes',
};
const TOP_WORD_KERNELS: Partial<Record<string, YcbcrKernel>> = { '0:1@0+1 1:2@0+2 1:2@1+2': 'semiPlanarWords' };
const BOTTOM_WORD_KERNELS: Partial<Record<string, YcbcrKernel>> = {
  '0:1@0+1 1:2@0+1 2:2@0+1': 'planarWords',
  '0:1@0+1 1:1@0+1 2:1@0+1': 'fullWords',
};

interface Route {
  readonly kernel: YcbcrKernel;
  readonly bits: number;
  /** The numbers of the feeds, in the order that the kernel takes them: 0, 1, 2 or 0, 2, 1. */
  readonly order: readonly number[];
  readonly rows: () => RowSource[];
}

function storedRoute(job: Job, feeds: Feed[]): Route | undefined {
  const parts = feeds.flatMap(({ component }, feed) => {
    const words = component && wordsOf(job.raster.format, component);
    return words ? [{ ...component, ...words, feed }] : [];
  });
  if (parts.length < 3) return undefined;
  const [luma, ...chroma] = parts;
  const { bits, shift } = luma;
  if (chroma.some((part) => part.bits !== bits || part.shift !== shift)) return undefined;
  const ordered = [luma, ...chroma.sort((a, b) => a.plane - b.plane || a.first - b.first)];
  const key = ordered.map(({ plane, across, first, step }) => `${plane}:${across}@${first}+${step}`).join(' ');
  const kernel = kernelFor(key, luma);
  const order = ordered.map(({ feed }) => feed);
  return kernel && { kernel, bits, order, rows: () => ordered.map(({ plane }) => job.lines(plane).fetch) };
}

function kernelFor(key: string, { bytes, shift, bits }: Words & { bits: number }): YcbcrKernel | undefined {
  if (bytes === 1) return BYTE_KERNELS[key];
  const fromTop = shift + bits === 16 ? TOP_WORD_KERNELS[key] : undefined;
  return fromTop ?? (shift === 0 ? BOTTOM_WORD_KERNELS[key] : undefined);
}

/** For samples that were already made into rows of their own. */
function madeRoute(feeds: Feed[]): Route | undefined {
  if (feeds.some(({ component }) => component)) return undefined;
  return { kernel: 'fullWords', bits: 16, order: [0, 1, 2], rows: () => feeds.map((feed) => feed.rows()) };
}

/** Half a step to round, and one more for what the kernel's shifts drop. */
const ROUNDING = (1 << (FRACTION_BITS - 1)) + 1;

/** Bytes are multiplied in 128ths, so this is undefined unless their gain is whole in those. */
function lumaTerms({ gain, offset }: Feed, bits: number): { lumaGain: Int16Array; base: Int16Array } | undefined {
  const exactGain = bits === 8 ? gain * 256 * 255 * 128 : gain * 65536 * ONE;
  const lumaGain = Math.round(exactGain);
  if (bits === 8 && (lumaGain > 256 || Math.abs(lumaGain - exactGain) > 0.05)) return undefined;
  // Words are signed, so they count from the middle.
  const level = bits === 8 ? offset : offset + 32768 * gain;
  return { lumaGain: Int16Array.of(lumaGain), base: Int16Array.of(Math.round(level * ONE) + ROUNDING) };
}

function fitOf({ kernel, bits }: Route): number {
  if (bits === 8) return 0xff00;
  return kernel === 'semiPlanarWords' ? 0xffff << (16 - bits) : 1 << (16 - bits);
}

function planFor({ scratch, raster }: Job, feeds: Feed[], route: Route): Pointer | undefined {
  const luma = lumaTerms(feeds[0], route.bits);
  if (!luma) return undefined;
  const [redGains, greenGains, blueGains] = ycbcrMatrix(raster.color.ycbcrEnc).map((row) =>
    Int16Array.from(route.order.slice(1), (feed) => Math.round(row[feed] * feeds[feed].gain * 65536 * ONE)),
  );
  const signsEveryByte = route.kernel.endsWith('Bytes');
  return scratch.put(
    packRecord(YcbcrPlan, {
      ...luma,
      redGains,
      greenGains,
      blueGains,
      signBits: Uint16Array.of(signsEveryByte ? 0x8080 : 0x8000),
      fit: Uint16Array.of(fitOf(route)),
    }),
  );
}

/** Undefined for any other layout. */
export function usualYcbcrPainter(job: Job, feeds: Feed[]): RowPainter | undefined {
  const route = storedRoute(job, feeds) ?? madeRoute(feeds);
  const plan = route && planFor(job, feeds, route);
  if (!plan) return undefined;
  const convert = job.scratch.kernels[route.kernel];
  const { width } = job.raster;
  const [lumaRows, firstRows, secondRows] = route.rows();
  const alphas = alphaRows(job);
  return (y, out) => {
    const luma = lumaRows(y);
    const first = firstRows(y);
    const second = secondRows(y);
    if (!luma || !first || !second) return false;
    convert(luma, first, second, alphas(y), plan, out, width);
    return true;
  };
}

/** For a plane of grey bytes whose range is not the screen's. */
export function greyBytePainter(job: Job, feed: Feed): RowPainter | undefined {
  const { scratch, raster } = job;
  const { component } = feed;
  const words = component && wordsOf(raster.format, component);
  if (words?.bytes !== 1 || words.step !== 1 || component?.across !== 1) return undefined;
  const plan = planFor(job, [feed], { kernel: 'fullBytes', bits: 8, order: [0], rows: () => [] });
  if (!plan) return undefined;
  const { fetch } = job.lines(component.plane);
  const alphas = alphaRows(job);
  return (y, out) => {
    const row = fetch(y);
    if (row) scratch.kernels.greyBytes(row, alphas(y), plan, out, raster.width);
    return row !== 0;
  };
}
