/** Other people's dumps, each with its true reading. The project keeps only a list of where they are. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { READING_FLAGS } from '../../../core/model/reading-flags';
import LISTED from '../../bench/field-dumps.json';
import { realSample, sampleIndex } from '../samples';

function readingFromFlags(flags) {
  const changes = flags.flatMap(
    (flag, index) => READING_FLAGS.find(({ name }) => flag === `--${name}`)?.parse(flags[index + 1]) ?? [],
  );
  return Object.assign({}, ...changes);
}

/** The entries of test/bench/field-dumps.json, each with its `file` if the folder PLANESCOPE_DUMPS has it as SHA256.bin. */
export function listedDumps() {
  return LISTED.map((entry) => {
    const file = join(process.env.PLANESCOPE_DUMPS ?? '', `${entry.sha256}.bin`);
    return {
      ...entry,
      label: `${entry.sha256.slice(0, 6)} ${basename(entry.path)}`,
      reading: readingFromFlags(entry.flags),
      file: existsSync(file) ? file : undefined,
    };
  });
}

/** The uncompressed frames of the shared samples. */
export function sharedDumps(context, sets = ['real', 'field']) {
  return sets.flatMap((set) =>
    sampleIndex(set, context)
      .filter(({ fourcc }) => fourcc !== 'MJPG')
      .map(({ file, flags = [], repo }) => {
        const label = file.replace(/\.xz$/, '');
        const { data, reading } = realSample(label, context, set);
        return { data, reading: { ...reading, ...readingFromFlags(flags) }, frames: 1, label, repo };
      }),
  );
}
