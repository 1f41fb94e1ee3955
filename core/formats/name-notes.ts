/** What is worth saying about the name that a format was asked for by. */
import { Quantization } from '../color/colorimetry';
import { labelOf, YCBCR_ENCODINGS } from '../model/v4l2-names';
import { isDescription } from './described/description';
import { bytesText } from './described/words';
import { CONTESTED, prefixed, spellingsOf, standsAlone, type Spelling } from './ecosystems/list';
import type { Format } from './format';
import { fourccText, typedName } from './fourcc';
import type { Meaning } from './meaning';
import { commonId, formatMeant } from './same-bytes';
import { FORMATS } from './table';

/** Like `RGB3 (V4L2's RGB24): R G B, a byte each`. The id is left out where it is what was `typed`. */
function formatText(format: Format, typed: string): string {
  const bytes = format.kind === 'raw' ? bytesText(format) : undefined;
  const id = typedName(format.id);
  const isNews = id !== typed && !isDescription(id);
  let name = isNews ? id : '';
  if (FORMATS.includes(format))
    name = isNews && id !== format.name ? `${id} (V4L2's ${format.name})` : `V4L2's ${format.name}`;
  return [name, bytes].filter(Boolean).join(': ') || id;
}

function impliedText({ changes: { quantization, ycbcrEnc } }: Meaning): string {
  const range = quantization === Quantization.full ? 'full range' : 'limited range';
  const implied = [ycbcrEnc && labelOf(YCBCR_ENCODINGS, ycbcrEnc), quantization && range].filter(Boolean);
  return implied.length > 0 ? ` It implies ${implied.join(' in ')}.` : '';
}

function takenText(name: string, format: Format, meaning: Meaning): string {
  const { spelling } = meaning;
  const whose = spelling ? `${spelling.ecosystem.label}'s ${spelling.entry.names[0]}` : undefined;
  const isRenamed = whose && !name.includes(spelling!.entry.names[0]);
  const subject = isRenamed ? `${name}, ${whose},` : (whose ?? name);
  return `${subject} is read as ${formatText(format, name)}.${impliedText(meaning)}`;
}

/** The other layouts that the same name stands for, each with all who use it so. */
export function rivalsOf(name: string, format: Format, counts = standsAlone): Spelling[][] {
  if (!CONTESTED.test(name)) return [];
  const rivals = new Map<string, Spelling[]>();
  for (const spelling of spellingsOf(name).filter(counts)) {
    const id = spelling.entry.means && commonId(formatMeant(spelling.entry.means).id);
    if (id && id !== commonId(format.id)) rivals.set(id, [...(rivals.get(id) ?? []), spelling]);
  }
  return [...rivals.values()];
}

/** V4L2, DRM and Windows give a few fourccs, and so their numbers, to different layouts. */
function rivalsOfCode(code: number, format: Format): Spelling[][] {
  const fourcc = fourccText(code);
  return rivalsOf(fourcc, format, ({ name, ecosystem }) => name === fourcc && ecosystem.fourccOrder === 'low-first');
}

function rivalText(users: readonly Spelling[]): string {
  const [first] = users;
  const who = [...new Set(users.map(({ ecosystem }) => ecosystem.label))].join(' and ');
  const other = formatText(formatMeant(first.entry.means!), first.name);
  return `In ${who}, ${first.name} is ${other}. For that, use ${prefixed(first)}.`;
}

/** Nothing for a name of V4L2, ffmpeg or GStreamer that has one meaning, since those hold no surprise. */
export function notesOn(name: string, format: Format, meaning: Meaning): string[] {
  const { ecosystem, spelling, isPicked } = meaning;
  const isNumber = /^\d{8,10}$/.test(name);
  const rivals = isNumber ? rivalsOfCode(Number(name), format) : isPicked ? [] : rivalsOf(name, format);
  const isForeign = !['v4l2', 'planescope', 'ffmpeg', 'gstreamer'].includes(ecosystem);
  const own = spelling?.entry.note;
  if (!isForeign && !isNumber && !own && rivals.length === 0) return [];
  return [[takenText(name, format, meaning), own, ...rivals.map(rivalText)].filter(Boolean).join(' ')];
}
