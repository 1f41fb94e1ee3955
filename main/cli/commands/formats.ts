import { formatFacts, groupText, listFormats } from '../../../core/formats/catalogue';
import { evidenceOf } from '../../../core/formats/evidence';
import { decoderOf } from '../../../core/formats/format';
import { BUS_CODES, BUS_PREFIX } from '../../../core/formats/media-bus';
import { FORMATS, formatOf } from '../../../core/formats/table';
import { hex } from '../../../core/common/numbers';
import { Failure } from '../../../core/model/failure';
import { flagsOf } from '../../../core/model/reading-flags';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { print, printJson, table } from '../terminal';

function listBusCodes(json: boolean): void {
  const codes = BUS_CODES.map(({ name, code, landsIn }) => ({
    name: BUS_PREFIX + name,
    code,
    decoder: decoderOf(formatOf(BUS_PREFIX + name)),
    landsIn,
  }));
  const rows = codes.map(({ name, code, decoder, landsIn }) => [name, `0x${hex(code, 4)}`, decoder, landsIn.join(' ')]);
  if (json) printJson(codes);
  else print(table([['NAME', 'CODE', 'DECODER', 'CAPTURED AS'], ...rows]));
}

function listFourccs(json: boolean): void {
  const formats = FORMATS.map((format) => ({
    fourcc: format.id,
    name: `V4L2_PIX_FMT_${format.name}`,
    decoder: decoderOf(format),
    evidence: evidenceOf(format),
    note: format.note,
  }));
  const rows = formats.map(({ fourcc, name, decoder, evidence }) => [
    fourcc,
    name,
    decoder,
    decoder === 'none' ? '' : evidence,
  ]);
  if (json) printJson(formats);
  else print(table([['FOURCC', 'NAME', 'DECODER', 'EVIDENCE'], ...rows]));
}

function listNames(ecosystem: string | undefined, json: boolean): void {
  const names = listFormats(ecosystem);
  const rows = names.map(({ ecosystem, typed, format, aliases }) => [ecosystem, typed, format, aliases.join(' ')]);
  if (json) printJson(names);
  else print(table([['ECOSYSTEM', 'NAME', 'READ AS', 'ALSO'], ...rows]));
}

function show(name: string, json: boolean): void {
  const facts = formatFacts(name);
  if (json) {
    printJson(facts);
    return;
  }
  const { changes, decoder, summary, layout, planes, names, notes } = facts;
  const ecosystems = [...new Set(names.map(({ ecosystem }) => ecosystem))];
  const namesIn = (wanted: string): string =>
    names
      .filter(({ ecosystem }) => ecosystem === wanted)
      .map(({ typed, aliases }) => (aliases.length > 0 ? `${typed} (${aliases.join(', ')})` : typed))
      .join(', ');
  const rows = [
    ['Read with', flagsOf(changes).join(' ')],
    summary ? ['Holds', summary] : ['Decoder', decoder],
    ...planes.map((plane) => [`Plane ${plane.name}`, groupText(plane)]),
    ...(layout ? [['As a layout', layout]] : []),
    ...ecosystems.map((ecosystem) => [ecosystem, namesIn(ecosystem)]),
  ];
  print([table(rows), ...notes.map((note) => `note: ${note}`)].join('\n'));
}

function run(name: string | undefined, { mbus, all, from, json }: Flags): void {
  if ([name, mbus, all ?? from].filter((given) => given !== undefined).length > 1) {
    throw new Failure('usage', 'A name, --mbus and --all each ask for something else', 'give one of them');
  }
  if (name !== undefined) show(name, !!json);
  else if (mbus) listBusCodes(!!json);
  else if (all || from !== undefined) listNames(from, !!json);
  else listFourccs(!!json);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'formats [NAME]',
    does: "V4L2's formats; with `--mbus` every bus code; with `--all` or `--from gst` [the names of other projects](formats.md#names). With a name, its bytes and what each project calls it.",
    json: '`[{fourcc, name, decoder, evidence}]`, `[{name, code, decoder, landsIn}]`, `[{ecosystem, name, aliases, format, typed}]`, or `{format, changes, layout, planes, names, notes}`',
  },
  define(command) {
    command
      .argument('[name]', 'any name or layout that --format takes')
      .option('--mbus', 'list media-bus codes instead')
      .option('--all', 'list the names of V4L2 and of every other project')
      .option('--from <ecosystem>', 'list the names of ffmpeg, gst, libcamera, drm, genicam, android, apple or windows')
      .action(run);
  },
};
