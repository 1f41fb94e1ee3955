/** What the name of a format adds to a reading, and what there is to say about it. */
import { descriptionText, isDescription, parseDescription } from '../formats/described/description';
import { gstreamerPadding, isInCommonUse } from '../formats/ecosystems/gstreamer';
import { meaningOf } from '../formats/meaning';
import { lookUpFormat, parseFormat } from '../formats/names';
import { formatDescribed } from '../formats/same-bytes';
import { rowSizes } from './amend';
import { checkSize } from './limits';
import { LONGEST_FORMAT_NAME, type Reading, type ReadingChanges } from './reading';

/** Throws for an unknown name. The name itself is kept where more may follow from it. */
export function changesNamed(text: string): ReadingChanges {
  const named = lookUpFormat(text);
  if (!named) return { format: parseFormat(text).id };
  const { changes, notes, ecosystem } = named;
  if (changes.width !== undefined) checkSize(changes.width, changes.height ?? 0);
  const matters = (notes.length > 0 || ecosystem === 'gstreamer') && text.length <= LONGEST_FORMAT_NAME;
  return matters ? { ...changes, formatName: text.trim() } : changes;
}

export const changesDescribed = (text: string): ReadingChanges => ({
  format: formatDescribed(text).id,
  formatName: descriptionText(parseDescription(text)),
});

/** A driver cannot be asked for a description, so it only says how to read what comes. */
export const wasDescribed = ({ formatName = '' }: ReadingChanges): boolean =>
  isDescription(formatName) && !meaningOf(formatName);

interface Padding {
  readonly name: string;
  readonly changes: ReadingChanges;
  /** The name leaves no doubt that GStreamer wrote the frames. */
  readonly applies: boolean;
}

function paddingOf({ format, formatName = '', width, height }: ReadingChanges): Padding | undefined {
  const meaning = formatName ? meaningOf(formatName) : undefined;
  if (meaning?.ecosystem !== 'gstreamer' || meaning.format?.kind !== 'raw') return undefined;
  if (meaning.format.id !== format || !width || !height) return undefined;
  const { name } = meaning.spelling!;
  const changes = gstreamerPadding(name, meaning.format, width, height);
  if (Object.keys(changes).length === 0) return undefined;
  const isOwnName = formatName === name && !isInCommonUse(name);
  return { name, changes, applies: meaning.isPicked === true || isOwnName };
}

/** Rows as GStreamer pads them, where it was named and the changes give the size but no strides. */
export function withNamedPadding(changes: ReadingChanges): ReadingChanges {
  const padding = changes.strides || changes.offsets ? undefined : paddingOf(changes);
  return padding?.applies ? { ...padding.changes, ...changes } : changes;
}

/** Puts a name's format in the place of a reading's. Undefined values take back what went with the old one. */
export function changesOnRenaming(reading: Reading, text: string): ReadingChanges {
  const named = changesNamed(text);
  const renamed = { ...reading, ...named };
  const oldPadding = paddingOf(reading);
  const implied = {
    ...lookUpFormat(reading.formatName ?? '')?.changes,
    ...(oldPadding?.applies && oldPadding.changes),
  };
  const stale = ['formatName', 'shift', 'swapBytes', ...Object.keys(implied)];
  if (rowSizes(reading).join() !== rowSizes(renamed).join()) stale.push('strides', 'offsets');
  const takenBack = stale.filter((key) => key !== 'width' && key !== 'height').map((key) => [key, undefined]);
  const padding = paddingOf({ ...renamed, formatName: named.formatName });
  return { ...(Object.fromEntries(takenBack) as ReadingChanges), ...(padding?.applies && padding.changes), ...named };
}

function paddingNotes(reading: ReadingChanges): string[] {
  const padding = paddingOf(reading);
  const strides = padding?.changes.strides?.join();
  if (!padding || !strides) return [];
  const fact = `At this width, GStreamer pads the rows of ${padding.name} to ${strides} bytes`;
  if (padding.applies) {
    return reading.strides?.join() === strides ? [`${fact}, so that is assumed. --stride gives others.`] : [];
  }
  return reading.strides ? [] : [`${fact}. If it wrote these frames, use gst:${padding.name}.`];
}

/** None once the format has been changed to another. */
export function nameNotes(reading: ReadingChanges): string[] {
  const named = reading.formatName ? lookUpFormat(reading.formatName) : undefined;
  return named && named.format.id === reading.format ? [...named.notes, ...paddingNotes(reading)] : [];
}
