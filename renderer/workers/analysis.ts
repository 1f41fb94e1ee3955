/** Everything that looks at a whole picture. */
import { difference } from '../../core/analysis/difference';
import {
  byteHistogram,
  colorHistograms,
  statisticsOf,
  storedHistograms,
  type Histogram,
} from '../../core/analysis/histogram';
import { clippingOf, type Clipping } from '../../core/analysis/clipping';
import { lineProfile, scope, type Profile, type ScopeKind } from '../../core/analysis/scopes';
import type { Statistics } from '../../core/analysis/statistics';
import { headroomOf, narrowSpanOf, type Headroom } from '../../core/analysis/spikes';
import type { SampleRange } from '../../core/model/reading';
import type { Picture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { render, type Rgba } from '../../core/decode/render';
import { pictureFindings } from '../../core/diagnosis/picture/checks';
import type { Origin } from '../../core/diagnosis/picture/subject';
import { isWide } from '../../core/decode/sample-types';
import { needsStretch, rangeInUse } from '../../core/decode/stretch';
import { runFindings } from '../../core/diagnosis/run/checks';
import { sameBytes } from '../../core/diagnosis/run/subject';
import { opensStretched } from '../../core/diagnosis/picture/stretch-advice';
import { barErrors } from '../../core/measure/bars/judge';
import type { Finding } from '../../core/model/finding';
import type { Rect } from '../../core/formats/byte-map';
import { serve } from './serve';

type Counted = Histogram & { readonly statistics: Statistics; readonly clipping: Clipping };

const withStatistics = (histogram: Histogram): Counted => ({
  ...histogram,
  statistics: statisticsOf(histogram),
  clipping: clippingOf(histogram),
});

export type Plotted = Headroom & { readonly histograms: Counted[]; readonly span?: SampleRange };

const plotted = (histograms: Histogram[]): Plotted => ({
  histograms: histograms.map(withStatistics),
  span: narrowSpanOf(histograms),
  ...headroomOf(histograms),
});

function findIn(data: Uint8Array, wanted: readonly number[], from: number): number {
  let at = data.indexOf(wanted[0], from);
  while (at >= 0 && !wanted.every((byte, index) => data[at + index] === byte)) at = data.indexOf(wanted[0], at + 1);
  return at;
}

const api = {
  histograms: (picture: Picture, of: 'stored' | 'rgb', region?: Rect): Plotted =>
    plotted((of === 'rgb' ? colorHistograms : storedHistograms)(rasterOf(picture), region)),
  byteHistogram: (data: Uint8Array): Plotted => plotted([byteHistogram(data)]),
  scope: (picture: Picture, kind: ScopeKind, height: number): Rgba => scope(rasterOf(picture), kind, height),
  profile: (picture: Picture, y: number): Profile[] => lineProfile(rasterOf(picture), y),
  difference: (a: Picture, b: Picture) => difference(rasterOf(a), rasterOf(b)),
  diagnose: (picture: Picture, isDecoded: boolean, origin: Origin, pair?: [Uint8Array, Uint8Array]): Finding[] => [
    ...pictureFindings(rasterOf(picture), isDecoded, undefined, origin),
    ...runFindings({ frames: 2, repeats: Number(!!pair && sameBytes(...pair)), profiles: [] }),
  ],
  barErrors: (pictures: readonly (Picture | undefined)[]) => barErrors(pictures.map((each) => each && rasterOf(each))),
  rangeInUse: (picture: Picture) => rangeInUse(rasterOf(picture)),
  opensStretched(picture: Picture, isDecoded: boolean): boolean {
    const raster = rasterOf(picture);
    return isWide(raster.format) ? needsStretch(raster) !== undefined : opensStretched(raster, isDecoded);
  },
  diagnoseRun: runFindings,
  /** Goes on from the start when it reaches the end; -1 if they are nowhere. */
  find(data: Uint8Array, wanted: readonly number[], from: number): number {
    const next = findIn(data, wanted, from);
    return next < 0 ? findIn(data, wanted, 0) : next;
  },
  png(picture: Picture): Promise<Blob> {
    const { width, height, data } = render(rasterOf(picture));
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
    return canvas.convertToBlob();
  },
};

export type AnalysisApi = typeof api;
serve(api);
