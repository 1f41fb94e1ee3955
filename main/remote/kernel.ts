/** A board's kernel, as far as its shell and v4l-utils show it. */
import { orNothing } from '../../core/common/or-nothing';
import { parseBoardAddress, type BoardAddress } from '../../core/model/board-address';
import type { DeviceNode, Kernel, Remote, Witness } from '../../native/ffi/kernel';
import { Answers } from './answers';
import { Board } from './board';
import { BoardEvidence } from './evidence';
import { BoardMedia } from './media';
import { quoted } from './ssh/words';
import { linesOf } from './v4l2/fields';
import { BoardNode } from './v4l2/node';
import { Tool } from './v4l2/tool';

const NODE = /^\/dev\/(video|media|v4l-subdev)\d{1,4}$/;
const EVERY_NODE = '/dev/video* /dev/media* /dev/v4l-subdev*';
const MOST_NODES = 256;
const MOST_HOLDERS = 8;

/** Each node on a line, with its lasting names behind it. */
const NODES_SCRIPT = `
for node in ${EVERY_NODE}; do
  [ -e "$node" ] || continue
  printf %s "$node"
  for link in /dev/v4l/by-id/* /dev/v4l/by-path/*; do [ "$link" -ef "$node" ] && printf '\\t%s' "$link"; done
  echo
done`;

const holdersScript = (path: string): string => `
for link in /proc/[0-9]*/fd/*; do
  [ "$link" -ef ${quoted(path)} ] && read -r name <"\${link%/fd/*}/comm" && echo "\${link%/fd/*} $name"
done`;

type Listed = ReturnType<Kernel['nodes']>;

function nodesIn(text: string): Listed {
  const rows = linesOf(text).map((line) => line.split('\t'));
  const nodes = rows.filter(([path]) => NODE.test(path)).map((row) => ({ path: row[0], stablePath: row.at(1) }));
  return nodes.slice(0, MOST_NODES).sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}

class BoardKernel implements Kernel {
  readonly media: BoardMedia;
  readonly remote: Remote;
  private readonly board: Board;
  private readonly evidence: BoardEvidence;
  private readonly listed: Answers<Listed>;
  private readonly tools = new Map<string, Tool>();

  constructor(address: BoardAddress) {
    const board = new Board(address);
    this.board = board;
    this.evidence = new BoardEvidence(board);
    this.listed = new Answers(board, NODES_SCRIPT, nodesIn);
    this.media = new BoardMedia(board, () => this.named('/dev/media').map(({ path }) => path));
    this.remote = {
      address: address.board,
      sysfs: () => this.evidence.sysfs(),
      reconnect: (stop) => board.connect(stop),
    };
  }

  nodes(): Listed {
    return this.named('/dev/video');
  }

  open(path: string): DeviceNode {
    this.board.need('v4l2-ctl');
    const tool = this.tools.get(path) ?? new Tool(this.board, path);
    this.tools.set(path, tool);
    return new BoardNode(tool);
  }

  holders(path: string): string[] {
    const lines = new Set(linesOf(orNothing(() => this.board.run(holdersScript(path))) ?? ''));
    const matches = [...lines].map((line) => /^\/proc\/(\d+) (.{1,16})$/.exec(line)).filter((match) => match !== null);
    return matches.slice(0, MOST_HOLDERS).map(([, pid, name]) => `${name} (process ${pid})`);
  }

  groupOf(path: string): string | undefined {
    return orNothing(() => this.board.run(`ls -lLd ${quoted(path)}`))
      ?.split(/ +/)
      .at(3);
  }

  witness(path: string): Witness {
    return this.evidence.witness(path);
  }

  /** The kernel's own name for a node that is named by a link, which is the name that graphs and sysfs have. */
  ownName(path: string): string {
    if (path === '' || NODE.test(path)) return path;
    const script = `for node in ${EVERY_NODE}; do [ "$node" -ef ${quoted(path)} ] && echo "$node"; done`;
    return nodesIn(this.board.run(script)).at(0)?.path ?? path;
  }

  private named(start: string): Listed {
    return this.listed.now().filter(({ path }) => path.startsWith(start));
  }
}

/** Each thread keeps one shell on a board. They all end with it. */
const kernels = new Map<string, BoardKernel>();

export async function boardKernelFor(text: string, stop?: AbortSignal): Promise<{ kernel: Kernel; path: string }> {
  const address = parseBoardAddress(text);
  const kernel = kernels.get(address.board) ?? new BoardKernel(address);
  kernels.set(address.board, kernel);
  await kernel.remote.reconnect(stop);
  return { kernel, path: kernel.ownName(address.path) };
}
