/** The script in a real bash, which is given the words as readline breaks them. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { lookUpFormat } from '../../../core/formats/names';
import { COMMANDS } from '../../../main/cli/command-list';
import { CLI, commandLine } from '../../support/programs.js';
import { scratchFolder } from '../../support/samples.js';

/** Stands for bash's own completion of file names. */
const ANY_FILE = 'FILE';
const folder = scratchFolder();

beforeAll(() => {
  writeFileSync(join(folder, 'script'), commandLine(folder).ok('completion'));
  writeFileSync(join(folder, 'video.mcap'), '');
});

function completed(line) {
  const pieces = line.split(' ').flatMap((word) => (word ? word.match(/[:=@]|[^:=@]+/g) : ''));
  const script = `. ./script; compopt() { [ $2 != default ] || echo ${ANY_FILE}; }
    COMP_WORDS=("$0" "$@"); COMP_CWORD=$#; _planescope_words; echo "\${COMPREPLY[@]}"`;
  const output = execFileSync('bash', ['-uc', script, CLI, ...pieces], { cwd: folder, encoding: 'utf8' });
  return output.split(/\s+/).filter(Boolean);
}

test.for([
  ['me', ['measure']],
  ['measure s', ['shading', 'sharpness']],
  ['measure --frames 3 no', ['noise']],
  ['measure noise vi', ['virtual', 'video.mcap']],
  ['check virtual:d', ['dim-light']],
  ['check x.raw --ycbcr-enc bt', ['bt2020', 'bt2020c']],
  ['check x.raw --ycbcr-enc=xv6', ['xv601']],
  ['check x.raw --size ', []],
  ['convert x.raw --as d', ['dng']],
  ['convert x.raw -o vi', [ANY_FILE]],
  ['convert x.raw --format SRGGB10P', ['SRGGB10P']],
  ['convert x.raw --format gst:v21', ['v210', 'v216']],
  ['formats Mono12P', ['Mono12Packed']],
  ['formats --from gen', ['genicam']],
  ['graph --conf', ['--configure']],
  ['compare a b --b-stri', ['--b-stride']],
  ['compare ssh://pi@board/dev/video0 vi', ['virtual', 'video.mcap']],
  ['compare a b --a-quantization f', ['full-range']],
  ['controls virtual gain=3 pow', ['power_line_frequency=']],
  ['x.raw --bes', ['--beside']],
])('"%s" is completed', ([line, expected]) => {
  expect(completed(line)).toEqual(expected);
});

test('every command is offered, and every format that is offered is known', () => {
  expect(completed('')).toEqual(expect.arrayContaining(COMMANDS.map(({ name }) => name)));
  const formats = completed('formats ');
  expect(formats.length).toBeGreaterThan(1000);
  expect(formats.filter((name) => !lookUpFormat(name))).toEqual([]);
});
