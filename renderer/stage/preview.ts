import type { Shrink } from '../../core/codecs/jpeg/image';
import { Field } from '../../core/model/v4l2-names';
import type { Workspace } from '../workspace/workspace.svelte';

const SHRINKS: readonly Shrink[] = [8, 4, 2];

/** How much smaller a JPEG may be decoded, and still have a sample for each pixel of the screen. */
export function shrinkFor({ view, readings, inspected }: Workspace, zoom: number): Shrink {
  const marksSamples = view.zebra || view.peaking || view.showsPadding || readings.layout === 'difference';
  const hasPinned = readings.comparisons.some(({ pinned }) => pinned);
  const hasFields = inspected.panes.some(({ reading }) => (reading.field ?? Field.none) > Field.none);
  if (marksSamples || hasPinned || hasFields) return 1;
  return SHRINKS.find((shrink) => shrink * zoom <= 1) ?? 1;
}
