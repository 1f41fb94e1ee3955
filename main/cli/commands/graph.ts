import type { PipelineSubject } from '../../../core/diagnosis/pipeline/subject';
import { Failure } from '../../../core/model/failure';
import { scriptOf } from '../../../core/pipeline/commands';
import { isLive, mediaDevicesAt, pipelinesInFile } from '../../pipeline/named-pipelines';
import { chooseNode } from '../../pipeline/choose-node';
import { checkWritable, saveBytes, STANDARD_OUTPUT } from '../../storage/sink';
import type { CommandDefinition } from '../command';
import { requestOf, type Flags } from '../options';
import { askedNode, pipelineJson, pipelineText } from '../pipelines';
import { print, printJson, say } from '../terminal';

interface Shown extends PipelineSubject {
  readonly script?: string;
}

async function configured(address: string, flags: Flags): Promise<Shown[]> {
  const request = requestOf([], flags);
  const { node, ...format } = askedNode(flags, request);
  const { device, focus } = chooseNode(await mediaDevicesAt(address), node);
  const { graph, steps } = device.configure(focus, { ...format, fps: request.mode?.fps });
  return [{ graph, focus, script: scriptOf(graph, steps) }];
}

/** A format that is given is only supposed, so that nothing is changed. */
async function live(address: string, flags: Flags): Promise<Shown[]> {
  const { node, ...format } = askedNode(flags);
  const devices = await mediaDevicesAt(address);
  if (node === undefined && !format.format && !format.width)
    return devices.map((device) => ({ graph: device.described(), focus: device.focus }));
  const { device, focus } = chooseNode(devices, node);
  const graph = device.described();
  const entities = graph.entities.map((entity) => {
    if (entity.id !== focus || !entity.video) return entity;
    const { format: id = entity.video.format, width = entity.video.width, height = entity.video.height } = format;
    return { ...entity, video: { format: id, width, height } };
  });
  return [{ graph: { ...graph, entities }, focus }];
}

function pipelinesAt(address: string, flags: Flags): Promise<Shown[]> {
  if (!address || isLive(address)) return (flags.configure ? configured : live)(address, flags);
  if (!flags.configure) return pipelinesInFile(address, askedNode(flags));
  throw new Failure(
    'usage',
    '--configure needs the device, since only a driver knows what it grants',
    'leave it out, and run the commands that the findings give on the board',
  );
}

function show(pipelines: readonly Shown[], flags: Flags): void {
  const script = pipelines.at(0)?.script;
  if (flags.json) {
    printJson(pipelines.map((each) => ({ ...pipelineJson(each), script: each.script })));
  } else if (script) {
    say('The pipeline is configured, and starts. This script does the same:');
    print(script.trimEnd());
  } else if (pipelines.length > 0) {
    print(pipelines.map(pipelineText).join('\n\n'));
  } else {
    say('There is no media device. Saved "media-ctl -p" output opens too: name its file.');
  }
}

function checkOutput(output: string, { force }: Flags): void {
  if (/\.(?!svg$)[a-z]{2,4}$/i.test(output))
    throw new Failure('usage', `A graph is drawn as SVG, and ${output} names another kind`, 'end the name with .svg');
  checkWritable(output, { force: !!force });
}

async function draw(pipelines: readonly Shown[], output: string, { force }: Flags): Promise<void> {
  if (pipelines.length === 0)
    throw new Failure('not-found', 'There is no media device to draw', 'name a file of saved "media-ctl -p" output');
  const { graphSvg } = await import('../../../core/pipeline/drawing/svg');
  await saveBytes(output, new TextEncoder().encode(await graphSvg(pipelines)), { force: !!force });
  if (output !== STANDARD_OUTPUT) say(`Saved the drawing as ${output}.`);
}

async function run(address: string | undefined, flags: Flags): Promise<void> {
  const { output } = flags;
  if (output) checkOutput(output, flags);
  const pipelines = await pipelinesAt(address ?? '', flags);
  if (output !== STANDARD_OUTPUT) show(pipelines, flags);
  if (output) await draw(pipelines, output, flags);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'graph [MEDIA, NODE or FILE]',
    does: '[The media pipeline](boards.md#media-pipelines), and what is wrong with it.',
    json: '`[{driver, entities: [{id, name, pads}], links: [{source, sink, enabled}], findings}]`',
  },
  define(command) {
    command
      .argument(
        '[source]',
        'a media device or one of its nodes, ssh://HOST, or saved "media-ctl -p" output (- for standard input)',
      )
      .option('--node <name>', 'the video node that is to stream, by its path or its entity')
      .option('--format <name>', 'the pixel format that it is to give')
      .option('--size <WxH>', 'the size that it is to give')
      .option('--fps <rate>', "the sensor's rate, for --configure")
      .option('--like <file>', 'take those from saved "v4l2-ctl --get-fmt-video" output')
      .option('--configure', 'set the links and pad formats for that mode, and print them as a script')
      .option('-o, --output <file>', 'draw it as SVG (- for standard output)')
      .option('--force', 'overwrite an existing file')
      .action(run);
  },
};
