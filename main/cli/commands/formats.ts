import { evidenceOf } from '../../../core/formats/evidence';
import { decoderOf } from '../../../core/formats/format';
import { BUS_CODES, BUS_PREFIX } from '../../../core/formats/media-bus';
import { FORMATS, formatOf } from '../../../core/formats/table';
import { hex } from '../../../core/common/numbers';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { print, printJson, table } from '../terminal';

function run({ mbus, json }: Flags): void {
  if (mbus) {
    const codes = BUS_CODES.map(({ name, code, landsIn }) => ({
      name: BUS_PREFIX + name,
      code,
      decoder: decoderOf(formatOf(BUS_PREFIX + name)),
      landsIn,
    }));
    const rows = codes.map(({ name, code, decoder, landsIn }) => [
      name,
      `0x${hex(code, 4)}`,
      decoder,
      landsIn.join(' '),
    ]);
    if (json) printJson(codes);
    else print(table([['NAME', 'CODE', 'DECODER', 'LANDS IN'], ...rows]));
    return;
  }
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

export const command: CommandDefinition = {
  manual: {
    usage: 'formats',
    does: 'Every known format, or with `--mbus` every bus code.',
    json: '`[{fourcc, name, decoder, evidence}]`, or `[{name, code, decoder, landsIn}]`',
  },
  define(command) {
    command.option('--mbus', 'list media-bus codes instead').action(run);
  },
};
