/** Why an edge cannot be measured, and why its figures may mislead. */
import { counted } from '../../common/numbers';
import type { Failure } from '../../model/failure';
import { finding, type Finding, type Severity } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const SHARPNESS_CODES: Codes = {
  'edge-sharpened': 'The edge has a halo, so the camera sharpens, and MTF50 flatters the lens.',
  'edge-clipped': 'A side of the edge is clipped, which makes it seem sharper.',
  'edge-low-contrast': 'The edge has under 20% of modulation.',
  'edge-uneven': 'The edge is curved or ragged, or has texture or another edge beside it.',
  'edge-noisy': 'Noise makes MTF50 uncertain by more than 2%.',
  'edge-moved': 'The scene moved or the focus changed, so only some frames were measured, and they may be blurred.',
  'edges-passed-over': 'Some edges were left out as clipped, or most as uneven, as in a scene that is no chart.',
  'edges-differ': 'The edges differ widely in sharpness, through the lens or because the scene is no flat chart.',
};

export type FlawKind =
  'faint' | 'clipped' | 'curved' | 'ragged' | 'textured' | 'crowded' | 'slant' | 'cramped' | 'drawn';

export interface Flaw {
  readonly kind: FlawKind;
  /** The figure that the words for its kind give, if they give one. */
  readonly size: number;
}

export const isUneven = ({ kind }: Flaw): boolean => ['curved', 'ragged', 'textured', 'crowded'].includes(kind);

const percent = (share: number): string => `${Math.round(100 * share)}%`;
const TARGET = 'show a straight edge between two plain greys, about 5° off vertical or horizontal';
const PLAIN = 'choose a region with one straight edge between two plain areas';

/** `fault` follows "The edge". */
function wordsFor({ kind, size }: Flaw): { fault: string; remedy: string } {
  switch (kind) {
    case 'faint':
      return {
        fault: `has too little contrast: a modulation of ${percent(size || 0)}, where it should have 20% and span many stored values`,
        remedy: 'use a darker and a lighter grey in more light, and give raw data its --black-level',
      };
    case 'clipped':
      return {
        fault: 'is clipped at black or white, which cuts off its blur and makes it seem sharper',
        remedy: 'change the exposure, or use an edge of less contrast, such as 4 to 1',
      };
    case 'curved':
      return { fault: 'is curved', remedy: 'choose a shorter or straighter part of it' };
    case 'ragged':
      return {
        fault: 'is ragged, which passes for blur',
        remedy: 'use a cleanly cut or printed edge, and hold it still',
      };
    case 'textured':
      return { fault: 'has texture or uneven light beside it', remedy: PLAIN };
    case 'crowded':
      return { fault: 'has a line or another edge close beside it', remedy: PLAIN };
    case 'slant':
      return {
        fault: `has a slant of ${size.toFixed(1)}°, at which the pixels do not sample it finely enough`,
        remedy: 'turn the target or the camera until it is about 5° off vertical or horizontal',
      };
    case 'cramped':
      return {
        fault: 'has too little room for its blur',
        remedy: 'choose a larger region, with the edge in its middle',
      };
    case 'drawn':
      return { fault: 'has no blur at all, so it was drawn and not seen through a lens', remedy: TARGET };
  }
}

export function noEdge(flaw: Flaw | undefined): Failure {
  if (!flaw) return cannotMeasure('No edge was found.', TARGET);
  const { fault, remedy } = wordsFor(flaw);
  return cannotMeasure(`No edge is fit to be measured. The most prominent ${fault}.`, remedy);
}

function flawFinding(flaw: Flaw): Finding {
  const { fault, remedy } = wordsFor(flaw);
  const message = `The edge ${fault}.`;
  const more = { remedies: [{ text: remedy }] };
  if (flaw.kind === 'faint') return finding('warning', 'edge-low-contrast', message, more);
  if (flaw.kind === 'clipped') return finding('warning', 'edge-clipped', message, more);
  return finding('warning', 'edge-uneven', message, more);
}

/** One way of being uneven is enough to name. */
export const flawFindings = (flaws: readonly Flaw[]): Finding[] =>
  flaws.filter((flaw) => !isUneven(flaw) || flaw === flaws.find(isUneven)).map(flawFinding);

export function passedOverFindings(flaws: readonly Flaw[], measured: number): Finding[] {
  const say = (severity: Severity, message: string, text: string): Finding[] => [
    finding(severity, 'edges-passed-over', message, { remedies: [{ text }] }),
  ];
  if (flaws.filter(isUneven).length > 2 * measured)
    return say(
      'warning',
      'Most edges in view are unfit, so this may be no chart. An edge that is soft in itself, or out of focus, reads low.',
      TARGET,
    );
  const clipped = flaws.filter(({ kind }) => kind === 'clipped').length;
  return clipped > 0 ? say('note', `Left out as clipped: ${counted(clipped, 'edge')}.`, 'change the exposure') : [];
}

const LESS_NOISE = 'add light, or measure more frames or a longer edge';

export const tooNoisy = (): Failure => cannotMeasure('The edge is lost in noise.', LESS_NOISE);

export const noisyFinding = (error: number): Finding =>
  finding('warning', 'edge-noisy', `Noise makes MTF50 uncertain by about ${percent(error)}.`, {
    remedies: [{ text: LESS_NOISE }],
  });

export const sharpenedFinding = (overshoot: number, peak: number): Finding =>
  finding(
    'warning',
    'edge-sharpened',
    `The picture has been sharpened: the edge overshoots by ${percent(overshoot)}, and the MTF peaks at ${peak.toFixed(2)}. MTF50 is higher than the lens and sensor give.`,
    { confidence: 'likely', remedies: [{ text: "turn the camera's sharpness control down, or measure raw frames" }] },
  );

export const unlikeEdgesFinding = (softest: number, sharpest: number): Finding =>
  finding(
    'note',
    'edges-differ',
    `The edges' MTF50 runs from ${softest.toFixed(3)} to ${sharpest.toFixed(3)}. On a flat chart that is the lens, or its tilt. In other scenes, shadows and things at other distances are soft in themselves.`,
    { remedies: [{ text: 'choose an edge that is sharp and in focus with --region' }] },
  );

export const movedFinding = (used: number, frames: number): Finding =>
  finding(
    'warning',
    'edge-moved',
    `The scene moved, or the focus changed. The figures are from the longest steady spell, ${used} of ${counted(frames, 'frame')}, and may include motion blur.`,
    { remedies: [{ text: 'hold the camera and the target still' }] },
  );
