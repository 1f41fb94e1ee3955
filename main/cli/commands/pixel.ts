import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { placesText, probe } from '../../../core/analysis/probe';
import { rasterOf } from '../../../core/decode/raster';
import { steadyStretch } from '../../../core/export/steady-stretch';
import { Failure } from '../../../core/model/failure';
import { hex } from '../../../core/common/numbers';
import { onePicture } from '../../sources/walk';
import { SOURCE, type CommandDefinition } from '../command';
import { addControlOptions, addSourceOptions, rangeOf, type Flags } from '../options';
import { findingReporter, print, printJson, say, table } from '../terminal';
import { withSource } from '../with-source';

async function run(path: string, place: string, flags: Flags): Promise<void> {
  const [x, y] = /^(\d+)\s*,\s*(\d+)$/.exec(place)?.slice(1).map(Number) ?? [];
  if (x === undefined) throw new Failure('usage', `"${place}" is not a pixel`, 'write it like 120,80');
  await withSource(path, flags, async ({ source, changes, stop }) => {
    const { picture, decoded, frame, reading, index, arrival } = await onePicture(
      source,
      rangeOf(flags).first,
      changes,
      stop,
    );
    const found = probe(rasterOf(steadyStretch(say)(picture)), x, y);
    const report = findingReporter();
    for (const each of frameFindings(frame, reading, decoded, arrival)) report(index, each);
    if (flags.json) {
      printJson({ ...found, decodedAs: decoded?.shape.format });
      return;
    }
    const samples = found.samples.map((sample) => [
      sample.channel ?? sample.component,
      sample.text,
      `${sample.bits} bits`,
      `plane ${sample.plane}`,
      placesText(sample),
    ]);
    print(`Pixel ${x},${y}${decoded ? `, in the decoded ${decoded.shape.format} planes` : ''}\n${table(samples)}`);
    const isDepth = found.samples.every(({ value }) => Number.isFinite(value));
    if (found.noData)
      print(`No data: ${isDepth ? 'a depth of 0 was not measured' : 'a sample is not a finite number'}.`);
    const steps = found.steps.map(({ name, values }) => [name, ...values.map((value) => value.toFixed(4).padStart(7))]);
    print(
      found.rgb
        ? `${table(steps)}\nRGB ${found.rgb.join(', ')}  #${found.rgb.map((value) => hex(value, 2)).join('')}`
        : 'The frame does not hold this pixel.',
    );
  });
}

export const command: CommandDefinition = {
  manual: {
    usage: 'pixel SOURCE X,Y',
    does: 'One pixel, from bytes to colour.',
    json: '`{rgb, samples: [{component, value, plane, offset, …}], steps}`',
  },
  define(command) {
    command
      .argument('<source>', SOURCE)
      .argument('<x,y>', 'its column and row, from 0')
      .option('--frame <number>', 'which frame, from 0');
    addSourceOptions(command);
    addControlOptions(command);
    command.action(run);
  },
};
