/** The pipelines in saved text. `media-ctl -p` leaves out the video nodes' formats, so those are sought around it. */
import { parseV4l2Ctl } from '../../files/v4l2-ctl-text';
import { Failure } from '../../model/failure';
import { streamAt, type Entity, type Graph, type NodeFormat } from '../graph';
import { formatFor } from '../habits';
import { activePath, captureNodes, isNamed, linksInto } from '../paths';
import { parseMediaCtl } from './parse';
import { unwrapped } from './tokens';

/** `node` is a video node's path, number or entity name. */
export interface AskedNode extends Partial<NodeFormat> {
  readonly node?: string;
}

export interface SavedPipeline {
  readonly graph: Graph;
  /** The id of the video node that was named, or that a format was given for. */
  readonly focus?: number;
}

const MOST_NAMED = 12;
const SETS_FORMAT = /(?:--set-fmt-video(?:-mplane)?[= ]|\s-v ?)["']?((?:width|height|pixelformat)=.*)/;

function askedInCommand(line: string): AskedNode {
  const node = /(?:\s-d ?|--device[= ])["']?((?:\/dev\/video)?\d+)\b/.exec(line)?.[1];
  const settings = SETS_FORMAT.exec(line)?.[1] ?? '';
  const number = (name: string): number | undefined =>
    Number(new RegExp(String.raw`\b${name}=(\d{1,5})\b`).exec(settings)?.[1]) || undefined;
  const format = /pixelformat=["']?(\w{3,4})\b/.exec(settings)?.[1].padEnd(4);
  return { node, format, width: number('width'), height: number('height') };
}

function reportedIn(text: string): Partial<NodeFormat> {
  try {
    const { format, width, height } = parseV4l2Ctl(text).reading;
    return { format, width, height };
  } catch (error) {
    if (error instanceof Failure) return {};
    throw error;
  }
}

/** What `v4l2-ctl` printed is believed before what it was asked, since a driver may grant something else. */
function askedIn(pasted: string): AskedNode {
  const text = unwrapped(pasted).replace(/\\\n/g, ' ');
  const commands = text.split('\n').filter((line) => /\bv4l2-ctl\s/.test(line));
  const last =
    commands.findLast((line) => SETS_FORMAT.test(line)) ?? commands.findLast((line) => /-d|--device/.test(line));
  return { ...askedInCommand(last ?? ''), ...reportedIn(text) };
}

const videoNodes = (graph: Graph): Entity[] => graph.entities.filter(({ kind }) => kind === 'video');

function noSuchNode(graphs: readonly Graph[], name: string, wanted: string): Failure {
  const nodes = graphs.flatMap(videoNodes).map((entity) => entity.node ?? `"${entity.name}"`);
  const remedy = nodes.length > 0 ? `choose from ${nodes.slice(0, MOST_NAMED).join(', ')}` : 'save the whole output';
  return new Failure('not-found', `${name} has no video node ${wanted}`, remedy);
}

/** The first that a sensor reaches, or else the first. */
function likeliestNode(graph: Graph): Entity | undefined {
  const nodes = captureNodes(graph);
  return nodes.find(({ id }) => activePath(graph, id)) ?? nodes.at(0);
}

/** What was left out is taken to suit the pad that feeds it. */
function withFormat(graph: Graph, node: Entity, asked: AskedNode): Graph {
  const feeding = linksInto(graph, node.id).find(({ enabled }) => enabled);
  const sent = feeding && streamAt(graph, feeding.source)?.format;
  const format = asked.format ?? (sent && formatFor(graph, sent.code));
  const { width, height } = asked.width && asked.height ? asked : (sent ?? {});
  if (!format || !width || !height) return graph;
  const set: Entity = { ...node, video: { format, width, height } };
  return { ...graph, entities: graph.entities.map((entity) => (entity === node ? set : entity)) };
}

export function savedPipelines(pasted: string, name: string, typed: AskedNode = {}): SavedPipeline[] {
  const graphs = parseMediaCtl(pasted, name);
  const written = askedIn(pasted);
  const isTyped = typed.format !== undefined || typed.width !== undefined;
  const isOfThatNode = (graph: Graph): boolean =>
    videoNodes(graph).some((entity) => isNamed(entity, typed.node ?? '') && isNamed(entity, written.node ?? ''));
  const mayUseWritten = !isTyped && (!typed.node || !written.node || graphs.some(isOfThatNode));
  const asked = mayUseWritten ? written : typed;
  const hasFormat = asked.format !== undefined || asked.width !== undefined;
  const wanted = typed.node ?? written.node;
  const find = (graph: Graph): Entity | undefined => {
    if (wanted !== undefined) return videoNodes(graph).find((entity) => isNamed(entity, wanted));
    return hasFormat ? likeliestNode(graph) : undefined;
  };
  const hasSensor = ({ entities }: Graph): boolean => entities.some(({ kind }) => kind === 'sensor');
  const chosen = [...graphs.filter(hasSensor), ...graphs].find(find);
  if (!chosen && typed.node) throw noSuchNode(graphs, name, typed.node);
  return graphs.map((graph) => {
    const node = graph === chosen ? find(graph) : undefined;
    if (!node) return { graph };
    return { graph: hasFormat ? withFormat(graph, node, asked) : graph, focus: node.id };
  });
}
