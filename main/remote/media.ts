/** A board's media controller, through its `media-ctl`. */
import { Failure } from '../../core/model/failure';
import { codeName, codeNumber } from '../../core/pipeline/codes';
import { mediaCtlArguments } from '../../core/pipeline/commands';
import { entityOf, type Entity, type Graph } from '../../core/pipeline/graph';
import { parseMediaCtl } from '../../core/pipeline/text/parse';
import { SystemError } from '../../native/ffi/kernel';
import type { MediaController } from '../../native/media/controller';
import { Answers } from './answers';
import type { Board } from './board';
import { errnoNumbered } from './errors';
import { commandOf, lastWords } from './ssh/words';
import { codesIn, codesOption, sizesIn } from './v4l2/pads';

const SUBDEVICE = /^\/dev\/v4l-subdev\d+$/;
const PLAIN_NODE = /^\/dev\/[\w-]+$/;
const MOST_PADS = 64;
/** `media-ctl` leaves out the formats of a sub-device that it may not open, and does not say so. */
const FORBIDDEN_SCRIPT =
  'for node in /dev/v4l-subdev*; do [ -r $node ] && [ -w $node ] || echo "forbidden $node"; done';
const CALLS = { link: 'MEDIA_IOC_SETUP_LINK', format: 'VIDIOC_SUBDEV_S_FMT', selection: 'VIDIOC_SUBDEV_S_SELECTION' };

/** From `Unable to setup formats: Invalid argument (22)` or `Failed to enumerate /dev/media0 (-13)`. */
function errorIn(text: string, call: string): SystemError | undefined {
  const match = /^(Unable to (?:parse link|setup formats)|Failed to enumerate).{0,200}\(-?(\d+)\)$/m.exec(text);
  return match
    ? new SystemError(errnoNumbered(Number(match[2])), match[1].startsWith('Failed') ? 'open' : call)
    : undefined;
}

export class BoardMedia implements MediaController {
  private readonly graphs = new Map<string, Answers<Graph>>();
  /** By script. `v4l2-ctl` asks what a pad could take, not what it has, so the answers last. */
  private readonly offers = new Map<string, string>();

  constructor(
    private readonly board: Board,
    private readonly nodes: () => string[],
  ) {}

  /** None without `media-ctl`, so that its cameras still open. */
  paths(): string[] {
    return this.board.has('media-ctl') ? this.nodes() : [];
  }

  check(): void {
    if (this.nodes().length > 0) this.board.need('media-ctl');
  }

  read(path: string): Graph {
    this.board.need('media-ctl');
    const script = `${FORBIDDEN_SCRIPT}\n${commandOf('media-ctl', '-d', path, '-p')}`;
    const answers = this.graphs.get(path) ?? new Answers(this.board, script, (text) => this.graphIn(text, path));
    this.graphs.set(path, answers);
    return answers.now();
  }

  apply(graph: Graph, step: Parameters<MediaController['apply']>[1]): void {
    const command = commandOf('media-ctl', '-d', graph.path ?? '', ...mediaCtlArguments(step));
    this.board.changes++;
    const error = errorIn(this.board.run(command), CALLS[step.kind]);
    if (error) throw error;
  }

  sizes(...[graph, end, code]: Parameters<MediaController['sizes']>): ReturnType<MediaController['sizes']> {
    const node = entityOf(graph, end.entity)?.node ?? '';
    const option = `--list-subdev-framesizes=pad=${end.pad},code=${codeNumber(code)}`;
    return SUBDEVICE.test(node) ? sizesIn(this.offered(commandOf('v4l2-ctl', '-d', node, option))) : [];
  }

  private graphIn(text: string, path: string): Graph {
    const error = errorIn(text, 'open');
    if (error) throw error;
    const name = this.board.address.board + path;
    if (!/^Device topology/m.test(text))
      throw new Failure(
        'unsupported',
        `media-ctl did not describe ${name} (${lastWords(text)})`,
        'check that it runs there',
      );
    if (!/^- entity /m.test(text)) return { path, driver: '', entities: [], links: [] };
    const [graph] = parseMediaCtl(text, name);
    const entities = graph.entities.map(({ node, ...entity }): Entity => {
      if (!node || !PLAIN_NODE.test(node)) return entity;
      const isForbidden = text.includes(`forbidden ${node}\n`);
      return isForbidden ? { ...entity, node, problem: 'EACCES' } : this.withCodes({ ...entity, node });
    });
    return { ...graph, path, entities };
  }

  private offered(script: string): string {
    const text = this.offers.get(script) ?? this.board.run(script);
    this.offers.set(script, text);
    return text;
  }

  /** Each pad costs a run of `v4l2-ctl`, and most readers want none, so its codes are fetched when they are looked at. */
  private withCodes(entity: Entity): Entity {
    const { node = '' } = entity;
    if (!SUBDEVICE.test(node)) return entity;
    const codesOf = (pad: number): string[] | undefined => {
      const text = this.offered(commandOf('v4l2-ctl', '-d', node, codesOption(pad)));
      // Before 1.16 there is no such option.
      return text.includes('ioctl: ') ? codesIn(text).map(codeName) : undefined;
    };
    const pads = entity.pads.slice(0, MOST_PADS).map((pad) => ({
      ...pad,
      get codes() {
        return codesOf(pad.index);
      },
    }));
    return { ...entity, pads };
  }
}
