/** Tells saved `media-ctl -p` text from pixels. */
import type { FileKind } from './kind';
import { isTextThat, SavedTextFailure, savedTextIn } from './saved-text';

/** Loose, since forums escape and wrap it. */
const ENTITY = /\bentity\s\d+:\s[^\n]{1,120}?\s\(\d+\spads?,\s\d+\slinks?/;

export class PipelineTextFailure extends SavedTextFailure {
  constructor(source: string, bytes: Uint8Array) {
    super(source, bytes, 'media-ctl -p', 'graph');
  }
}

export const mentionsEntities = (text: string): boolean => ENTITY.test(text.replace(/&nbsp;|[^\S\n]+/g, ' '));

export const MEDIA_CTL_TEXT: FileKind = {
  name: 'the output of "media-ctl -p"',
  manual:
    'It holds no frames. [`graph`](boards.md#media-pipelines), `info` and `check` say what is wrong with its pipeline.',
  matches: (_, peek) => isTextThat(peek, mentionsEntities),
  givesWayTo: 'size',
  refuse: (name, peek) => new PipelineTextFailure(name, savedTextIn(peek, name)),
};
