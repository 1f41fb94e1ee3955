/** Photon transfer from an EMVA 1288 data set. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { rasterOf, type Raster } from '../../core/decode/raster';
import { cannotMeasure } from '../../core/diagnosis/measuring/conditions';
import { decodeText } from '../../core/files/text';
import { fitLine } from '../../core/measure/planes/line-fit';
import { stepOf, type Plane } from '../../core/measure/planes/plane';
import type { MeasuredSource } from '../../core/measure/saved';
import { meanOf, Moments } from '../../core/measure/planes/stack';
import { isDataSet, parseDataSet, type DataSet, type Exposure } from '../../core/measure/transfer/data-set';
import { fitTransfer } from '../../core/measure/transfer/fit';
import { levelOf, transferPlane, type Level } from '../../core/measure/transfer/level';
import type { Transfer } from '../../core/measure/transfer/result';
import { Failure } from '../../core/model/failure';
import { sizeText } from '../../core/model/source';
import { openSource } from '../sources/open';
import { onePicture } from '../sources/walk';
import { readSmallFile, usingFile } from '../storage/byte-file';
import type { MeasureJob } from './measure-source';

const LIST_NAME = 'EMVA1288_Data.txt';
const SAMPLE_BYTES = 2 ** 14;

/** The list's path, if this is one or the folder that holds it. */
export function dataSetAt(path: string): string | undefined {
  const list = existsSync(join(path, LIST_NAME)) ? join(path, LIST_NAME) : path;
  if (!existsSync(list) || !statSync(list).isFile()) return undefined;
  return usingFile(list, (file) => isDataSet(decodeText(file.peek(0, SAMPLE_BYTES)))) ? list : undefined;
}

/** Reads the set's pictures, which must all be alike. */
class Pictures {
  count = 0;
  plane!: Plane;
  step = Infinity;
  private shape?: string;

  constructor(
    private readonly folder: string,
    private readonly job: MeasureJob,
  ) {}

  async samples(name: string): Promise<Float32Array> {
    const raster = await this.raster(resolve(this.folder, name));
    const shape = `${raster.format.id} ${sizeText(raster)}`;
    if (!this.shape) this.plane = transferPlane(raster, this.job);
    this.shape ??= shape;
    if (shape !== this.shape)
      throw cannotMeasure(`${name} is ${shape}, but the first picture is ${this.shape}.`, 'correct the list');
    const values = this.plane.read(raster).slice();
    this.step = Math.min(this.step, stepOf(raster, this.plane, values));
    this.job.onFrame?.(++this.count);
    return values;
  }

  private async raster(path: string): Promise<Raster> {
    const { changes, stop } = this.job;
    if (!existsSync(path) || !statSync(path).isFile())
      throw new Failure('not-found', `The data set's picture ${path} is missing`, 'keep the list beside its pictures');
    const { source } = await openSource({ paths: [path], changes }, stop);
    try {
      return rasterOf((await onePicture(source, 0, changes, stop)).picture);
    } finally {
      source.close();
    }
  }
}

/** The mean, and the variance of the fixed pattern. */
async function patternOf(pictures: Pictures, { images }: Exposure): Promise<{ mean: number; variance: number }> {
  const moments = new Moments(pictures.plane.width * pictures.plane.height);
  for (const image of images) moments.add(await pictures.samples(image));
  const means = moments.means();
  const mean = meanOf(means);
  const spread = meanOf(means.map((value) => (value - mean) ** 2));
  return { mean, variance: Math.max(0, spread - meanOf(moments.variances()) / images.length) };
}

async function uniformity(pictures: Pictures, { exposures }: DataSet): Promise<Pick<Transfer, 'dsnu' | 'prnu'>> {
  const stacks = exposures.filter(({ images }) => images.length > 2);
  const inDark = stacks.find(({ photons }) => photons === undefined);
  const inLight = stacks.find(({ photons }) => photons !== undefined);
  if (!inDark || !inLight) return {};
  const dark = await patternOf(pictures, inDark);
  const bright = await patternOf(pictures, inLight);
  const prnu = Math.sqrt(Math.max(0, bright.variance - dark.variance)) / (bright.mean - dark.mean);
  return { dsnu: Math.sqrt(dark.variance), prnu };
}

export async function measureDataSet(list: string, job: MeasureJob): Promise<MeasuredSource<Transfer>> {
  const set = parseDataSet(decodeText(readSmallFile(list)), list);
  const pictures = new Pictures(dirname(list), job);
  const levels: (Exposure & Level)[] = [];
  for (const exposure of set.exposures.filter(({ images }) => images.length === 2)) {
    const first = await pictures.samples(exposure.images[0]);
    const second = await pictures.samples(exposure.images[1]);
    levels.push({ ...exposure, ...levelOf(pictures.plane, first, second) });
  }
  const darks = levels.filter(({ photons }) => photons === undefined);
  if (darks.length === 0)
    throw cannotMeasure(`${list} lists no pair of dark pictures.`, 'add a "d" line and its two "i" lines');
  const points = levels
    .filter(({ photons }) => photons !== undefined)
    .map((level) => {
      const distance = ({ nanoseconds }: Exposure): number => Math.abs(nanoseconds - level.nanoseconds);
      const dark = darks.reduce((nearest, each) => (distance(each) < distance(nearest) ? each : nearest));
      return { ...level, signal: level.mean - dark.mean, variance: level.variance - dark.variance };
    });
  const times = darks.map(({ nanoseconds }) => nanoseconds);
  const unexposed = (key: 'mean' | 'variance'): number =>
    fitLine(
      times,
      darks.map((dark) => dark[key]),
    ).intercept;
  const { plane, step } = pictures;
  const white = set.bits ? step * (2 ** set.bits - 1) : plane.white;
  const curve = {
    channel: plane.name,
    points,
    black: unexposed('mean'),
    white,
    darkVariance: unexposed('variance'),
    step,
  };
  const { result, findings } = fitTransfer(curve);
  return { result: { ...result, ...(await uniformity(pictures, set)) }, findings, frames: pictures.count };
}
